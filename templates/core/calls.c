// SPDX-License-Identifier: GPL-2.0
/* What the system calls do. entries.c has their names and their arguments. */

/* The course wants each call to print its name and its author. */
static void stf_sign(const char *call)
{
	char line[96 + sizeof(STF_STUDENT)];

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

static long stf_ask_to_join(const struct stf_params *asked)
{
	struct stf_task *t = &current->stf;
	struct stf_policy_task view;
	int error;

	stf_policy_declare(&view, asked->arg, 0);
	if (!stf_policy_valid(&view))
		return -EINVAL;
	if (stf_unkillable(current))
		return -EPERM;

	/* The kernel's own path changes the class; stf_policy_set() joins. */
	stf_port_before_join();
	preempt_disable();
	t->request = *asked;
	t->asking = 1;
	error = stf_port_set_policy();
	t->asking = 0;
	stf_settle();
	return error;
}

static struct stf_params stf_own_params(void)
{
	struct stf_params none = { { 0 } };

	return current->stf.state == STF_OUTSIDE ? none : current->stf.params;
}

#if STF_POLICY_RESULTS
/* The generator has proved that a result is not negative. */
static long stf_compute(s64 (*result)(const struct stf_policy_task *task))
{
	struct stf_task *t = &current->stf;
	struct stf_policy_task view;
	struct stf_port_flags flags;
	long value = -EINVAL;
	struct rq *rq;

	rq = stf_port_lock_task(current, &flags);
	if (t->state != STF_OUTSIDE) {
		stf_update(rq);
		stf_describe(t, stf_now_ms(&rq->stf) - t->called_ms, &view);
		value = min_t(s64, result(&view), 0x7fffffff);
	}
	stf_port_unlock_task(rq, current, &flags);
	return value;
}
#endif
