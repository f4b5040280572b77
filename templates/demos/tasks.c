/* SPDX-License-Identifier: GPL-2.0 */
/* {{why}} */
#include "demo.h"

/* Its name, { {{labels}} }, when it joins, and for how many ms it then sleeps and spins. */
static const struct demo_task demo_tasks[] = {
{{tasks}}
};

int main(void)
{
	size_t i;

	demo_begin({{title}});
	for (i = 0; i < sizeof(demo_tasks) / sizeof(demo_tasks[0]); i++)
		demo_start(&demo_tasks[i]);
	demo_wait();
	return 0;
}
