/* SPDX-License-Identifier: GPL-2.0 */
/* Shows {{shows}}. */
#include "demo.h"

/* Its name, its parameters, when it joins, and for how long it then sleeps and spins. */
static const struct demo_task demo_tasks[] = {
{{tasks}}
};

int main(void)
{
	size_t i;

	demo_begin("{{name}}: {{expect}}");
	for (i = 0; i < sizeof(demo_tasks) / sizeof(demo_tasks[0]); i++)
		demo_start(&demo_tasks[i]);
	demo_wait();
	return 0;
}
