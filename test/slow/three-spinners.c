/* Three children join together, and spin until the policy kills them. */
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "task_params.h"

int main(void)
{
	int i, status, killed = 0;

	for (i = 0; i < 3; i++) {
		if (fork())
			continue;
		if (set_task_params(60, 1000))
			return 1;
		for (;;)
			;
	}
	while (wait(&status) > 0)
		killed += WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
	printf("%d of 3 were killed\n", killed);
	return 0;
}
