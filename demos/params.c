/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel keeps D and T as declared, and S = D - R grows as the task runs. */
#include "demo.h"

int main(void)
{
	struct d_params params;
	long at_call, remaining;
	int round;

	begin("params: the parameters, and S");
	join("A", 5, 2000);
	at_call = cpu_used();
	if (get_task_params(&params) != 0)
		return 1;
	say("the kernel has D=%ds T=%dms", params.deadline, params.estimated_runtime);
	say("A starts to spin");
	for (round = 0; round < 2; round++) {
		spin(500);
		remaining = params.estimated_runtime - (cpu_used() - at_call);
		say("R=%ldms S=%ldms", remaining, params.deadline * 1000L - remaining);
	}
	say("A exits; dmesg shows the same R and S");
	return 0;
}
