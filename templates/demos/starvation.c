/* SPDX-License-Identifier: GPL-2.0 */
/* A process of the policy wants the whole CPU, and an ordinary one still gets its reserve. */
#include "demo.h"

int main(void)
{
	static const struct demo_task greedy = { "A", { {{args}} }, 0, 0, {{greedy}} };
	int round;

	demo_begin("starvation: ordinary processes keep 5 ms of each 100");
	demo_start(&greedy);
	demo_sleep_until(200);
	for (round = 0; round < 2; round++)
		demo_say("the ordinary parent gets %d%% of the CPU", demo_share(500));
	demo_wait();
	return 0;
}
