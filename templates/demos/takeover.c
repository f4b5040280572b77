/* SPDX-License-Identifier: GPL-2.0 */
/* The policy takes over at the call: an equal rival becomes a lesser one. */
#include <signal.h>
#include <sys/wait.h>

#include "demo.h"

int main(void)
{
	struct d_params declared = { {{args}} };
	pid_t rival;

	demo_begin("takeover: the same process before and after its call");
	rival = fork();
	if (rival < 0)
		return 1;
	if (rival == 0) {
		alarm(10);	/* it must not outlive a failed demo for long */
		demo_spin(10000);
		return 0;
	}
	demo_say("A starts to spin, beside an ordinary process that spins too");
	demo_say("as an ordinary process, A gets %d%% of the CPU", demo_share(1000));
	demo_join("A", &declared);
	demo_say("under the policy, A gets %d%% of the CPU", demo_share(1000));
	kill(rival, SIGKILL);
	wait(NULL);
	return 0;
}
