/* SPDX-License-Identifier: GPL-2.0 */
/* What the system calls refuse. */
#include <errno.h>
#include <string.h>

#include "demo.h"

static int demo_wrong;

static void demo_refused(const char *call, long result)
{
	int as_expected = result == -1 && errno == EINVAL;

	demo_say("%s: %s", call, as_expected ? "EINVAL" : result < 0 ? strerror(errno) : "accepted");
	demo_wrong += !as_expected;
}

#define REFUSED(call) demo_refused(#call, call)

int main(void)
{
	struct d_params declared = { {{args}} }, kept;

	demo_begin("errors: each of these calls must fail with EINVAL");
{{refused}}
	if ({{get}}(&kept) != 0)
		return 1;
	demo_say("nothing has changed: %s", demo_describe(&kept));
	demo_join("A", &declared);
	demo_say("that is accepted; A starts to spin");
	demo_spin(10);
	return demo_wrong != 0;
}
