/* SPDX-License-Identifier: GPL-2.0 */
/* B's S is less than A's for as long as B lives, so A waits past its deadline. */
#include "demo.h"

int main(void)
{
	begin("deadline: A is killed at 2 s, with about 300ms of its T unused");
	start("A", 2, 1500, 0, 0);
	start("B", 1, 900, 1200, 1200);
	wait_for_all();
	return 0;
}
