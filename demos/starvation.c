/* SPDX-License-Identifier: GPL-2.0 */
/* Two STF processes want the whole CPU, and an ordinary one still gets its reserve. */
#include "demo.h"

int main(void)
{
	int round;

	begin("starvation: ordinary processes keep 5 ms of each 100");
	start("A", 10, 1000, 0, 0);
	start("B", 10, 1000, 0, 0);
	sleep_until(200);
	for (round = 0; round < 3; round++)
		say("the ordinary parent gets %d%% of the CPU", share_of_cpu(500));
	wait_for_all();
	return 0;
}
