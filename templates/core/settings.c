// SPDX-License-Identifier: GPL-2.0
/* The run-time settings, /proc/sys/kernel/sched_stf_*. */

enum { STF_LOG_OFF, STF_LOG_DMESG, STF_LOG_CONSOLE };

static int stf_quantum_ms = STF_QUANTUM_MS;
static int stf_reserve_ms = STF_RESERVE_MS;
static int stf_log_level = STF_LOG_DMESG;

#ifdef CONFIG_SYSCTL
static int stf_quantum_range[] = { 1, STF_MAX_QUANTUM_MS };
static int stf_reserve_range[] = { 0, STF_MAX_RESERVE_MS };
static int stf_log_range[] = { STF_LOG_OFF, STF_LOG_CONSOLE };

#define STF_SETTING(name, variable, range) {		\
	.procname	= name,				\
	.data		= &(variable),			\
	.maxlen		= sizeof(int),			\
	.mode		= 0644,				\
	.proc_handler	= proc_dointvec_minmax,		\
	.extra1		= &(range)[0],			\
	.extra2		= &(range)[1],			\
}

/* The adapter registers this under "kernel". */
static struct ctl_table stf_settings[] = {
	STF_SETTING("sched_stf_quantum_ms", stf_quantum_ms, stf_quantum_range),
	STF_SETTING("sched_stf_reserve_ms", stf_reserve_ms, stf_reserve_range),
	STF_SETTING("sched_stf_log", stf_log_level, stf_log_range),
	{ }
};
#endif
