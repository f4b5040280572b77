/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel keeps the parameters as they were declared, and counts CPU time from the call. */
#include "demo.h"

int main(void)
{
	struct d_params declared = { {{args}} }, kept;
	long at_call, used;
	int round;

	demo_begin("params: {{shows}}");
	demo_join("A", &declared);
	at_call = demo_cpu_used();
	if ({{get}}(&kept) != 0)
		return 1;
	demo_say("the kernel has %s", demo_describe(&kept));
	demo_say("A starts to spin");
	for (round = 0; round < 2; round++) {
		demo_spin({{spin}});
		used = demo_cpu_used() - at_call;
		demo_say({{progress}});{{results}}
	}
	demo_say("A exits; dmesg shows the same {{figures}}");
	return 0;
}
