// SPDX-License-Identifier: GPL-2.0
/* The end of a task. After the patch's hook it still runs, and may sleep. */
#include <sim.h>

#define exit_signals(p) ((p)->flags |= PF_EXITING)

void do_exit(long status)
{
	struct task_struct *tsk = current;

	exit_signals(tsk);
	sim_step();
	if (tsk->sim.exit_sleep)
		sim_sleep(sim_now + tsk->sim.exit_sleep, TASK_UNINTERRUPTIBLE, NULL);
	tsk->sim.status = status;
	tsk->sim.ended = 1;
	sim_child_ended = 1;
	wake_up_state(sim_init, TASK_INTERRUPTIBLE);
	tsk->state = TASK_DEAD;
	schedule();
	sim_fail("%s runs after its death", tsk->comm);
}
