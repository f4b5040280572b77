/* SPDX-License-Identifier: GPL-2.0 */
/* The handout's example. At 5 s, P0 has S = 30 - 5 = 25 s and P1 has S = 20 - 5 = 15 s. */
#include "demo.h"

int main(void)
{
	begin("handout: P1 preempts P0 at 5 s and ends at 10 s; P0 ends at 15 s");
	start("P0", 30, 10000, 0, 0);
	start("P1", 20, 5000, 5000, 5000);
	wait_for_all();
	return 0;
}
