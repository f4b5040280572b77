/* SPDX-License-Identifier: GPL-2.0 */
/* What the two system calls refuse. */
#include <errno.h>
#include <string.h>

#include "demo.h"

static int wrong;

static void refused(const char *call, long result)
{
	int as_expected = result == -1 && errno == EINVAL;

	say("%s: %s", call, as_expected ? "EINVAL" : result ? strerror(errno) : "accepted");
	wrong += !as_expected;
}

#define REFUSED(call) refused(#call, call)

int main(void)
{
	struct d_params params;

	begin("errors: each of these calls must fail with EINVAL");
	REFUSED(set_task_params(0, 100));
	REFUSED(set_task_params(-1, 100));
	REFUSED(set_task_params(5, 0));
	REFUSED(set_task_params(5, -100));
	REFUSED(set_task_params(1, 1001));
	REFUSED(get_task_params(NULL));
	REFUSED(get_task_params(0x1000));
	if (get_task_params(&params) != 0)
		return 1;
	say("nothing has changed: D=%ds T=%dms", params.deadline, params.estimated_runtime);
	join("A", 1, 1000);
	say("T = D is accepted; A starts to spin");
	spin(50);
	return wrong != 0;
}
