/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel keeps the parameters as they were declared. */
#include "demo.h"

int main(void)
{
	struct d_params declared = { {{args}} }, kept;
	int round;

	demo_begin("params: {{shows}}");
	demo_join("A", &declared);
	if ({{get}}(&kept) != 0)
		return 1;
	demo_say("the kernel has %s", demo_describe(&kept));
	demo_say("A starts to spin");
	for (round = 1; round <= 2; round++) {
		demo_spin({{spin}});
		demo_say("A has spun for %dms", round * {{spin}});{{results}}
	}
	return 0;
}
