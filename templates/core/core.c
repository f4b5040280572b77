// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest Task First: the portable core.
 *
 * All of the policy's logic is here, in C89 that uses only what Linux 2.6.38,
 * 6.1 and 6.12 all have. A kernel's adapter includes this file, defines the
 * stf_port_*() functions, and passes its scheduling class's hooks on to
 * hooks.c. Each part uses only those above it.
 *
 * policy.h says what the policy uses. Each macro is a constant, so the compiler
 * drops the code for all that it does not.
 *
 * STF_POLICY_PARAMS	how many arguments the call takes. _LABELS and _UNITS
 *			are their words, and _CHARS has a bit for each char
 * _HAS_RUNTIME		a task has an R; with _BUDGETED, it ends when R is 0
 * _SCORED		a task has an S. _SIGN times S is least for the best
 * _MOVES		a waiting task's S changes with time
 * _TURNS		tasks with equal S take turns
 * _SHARES		groups get equal shares; argument _GROUP names a task's
 * _TIME_LIMIT		time alone can end a task; with _TIME_LIMIT_MOVES, at
 *			a time that depends on how long it has run
 * _CPU_LIMIT		a fixed amount of CPU time can end a task
 * _WATCHED		any millisecond of CPU time may end it
 * _LEAVES		one of the ends makes it ordinary, and is no kill
 * _RESULTS		how many calls return a computed value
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

/* Our timers would run there with interrupts on, and could deadlock on the log. */
#ifdef CONFIG_PREEMPT_RT
#error "Shortest Task First does not support a real-time kernel: turn CONFIG_PREEMPT_RT off"
#endif

#include "port.h"
#include "policy.h"
#include "student.h"

#include "settings.c"
#include "task.c"
#include "log.c"
#include "census.c"
#include "share.c"
#include "queue.c"
#include "account.c"
#include "choose.c"
#include "hooks.c"
#include "leave.c"
#include "member.c"
#ifdef STF_GLOBAL_ORDER
#include "global/global.c"
#else
#include "place.c"
#endif
#include "calls.c"
#include "entries.c"
