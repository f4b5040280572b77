/* SPDX-License-Identifier: GPL-2.0 */
/* Three processes start to spin in the order C, A, B, and end in that of their S. */
#include "demo.h"

int main(void)
{
	begin("order: the least S goes first, so they end as B, A, C");
	start("C", 20, 900, 0, 200);
	start("A", 10, 600, 0, 300);
	start("B", 5, 300, 0, 400);
	wait_for_all();
	return 0;
}
