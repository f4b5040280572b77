/* SPDX-License-Identifier: GPL-2.0 */
/* The policy takes over at the call: an equal rival becomes a lesser one. */
#include <signal.h>
#include <sys/wait.h>

#include "demo.h"

int main(void)
{
	pid_t rival;

	begin("takeover: the same process before and after its call");
	rival = fork();
	if (rival < 0)
		return 1;
	if (rival == 0) {
		alarm(10);	/* it must not outlive a failed demo for long */
		spin(FOREVER);
	}
	say("A starts to spin, beside an ordinary process that spins too");
	say("as an ordinary process, A gets %d%% of the CPU", share_of_cpu(1000));
	join("A", 10, 5000);
	say("under the policy, A gets %d%% of the CPU", share_of_cpu(1000));
	kill(rival, SIGKILL);
	wait(NULL);
	return 0;
}
