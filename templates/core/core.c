// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First: the portable core.
 *
 * All of the policy's logic is here, in C89 that uses only what Linux 2.6.38,
 * 6.1 and 6.12 all have. A kernel's adapter includes this file, defines the
 * stf_port_*() functions, and passes its scheduling class's hooks on to
 * hooks.c. Each part uses only those above it.
 */
#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/init.h>
#include <linux/jiffies.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/spinlock.h>
#include <linux/stop_machine.h>
#include <linux/string.h>
#include <linux/syscalls.h>
#include <linux/sysctl.h>
#include <linux/uaccess.h>

#include "port.h"
#include "policy.h"
#include "student.h"

#include "settings.c"
#include "task.c"
#include "log.c"
#include "queue.c"
#include "account.c"
#include "choose.c"
#include "hooks.c"
#include "member.c"
#include "place.c"
#include "calls.c"
