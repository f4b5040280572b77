// SPDX-License-Identifier: GPL-2.0
/* The two system calls. */

struct d_params;

/* The course wants each call to print its name and its author. */
static void stf_sign(const char *call)
{
	char line[64 + sizeof(STF_STUDENT)];

	if (stf_log_level == STF_LOG_OFF)
		return;
	scnprintf(line, sizeof(line), "%s: called by pid %d%s", call,
		  current->pid, STF_STUDENT);
	stf_print(line);
}

/* SIGKILL would not end these, so no deadline could be enforced on them. */
static int stf_unkillable(struct task_struct *p)
{
	return is_global_init(p) || (p->flags & PF_KTHREAD) ||
	       (p->signal->flags & SIGNAL_UNKILLABLE);
}

/* deadline: seconds from now. estimated_runtime: milliseconds of CPU time. */
SYSCALL_DEFINE2(set_task_params, int, deadline, int, estimated_runtime)
{
	struct stf_task *t = &current->stf;
	int error;

	stf_sign("set_task_params");
	if (deadline <= 0 || estimated_runtime <= 0 ||
	    estimated_runtime > (s64)deadline * 1000)
		return -EINVAL;
	if (stf_unkillable(current))
		return -EPERM;

	/* The kernel's own path changes the class; stf_policy_set() joins. */
	stf_port_before_join();
	preempt_disable();
	t->request.arg[0] = deadline;
	t->request.arg[1] = estimated_runtime;
	t->asking = 1;
	error = stf_port_set_policy();
	t->asking = 0;
	stf_settle();
	return error;
}

SYSCALL_DEFINE1(get_task_params, struct d_params __user *, params)
{
	struct stf_params declared = { { 0 } };

	stf_sign("get_task_params");
	if (current->stf.state != STF_OUTSIDE)
		declared = current->stf.params;
	if (!params || copy_to_user(params, &declared, 2 * sizeof(int)))
		return -EINVAL;
	return 0;
}
