// SPDX-License-Identifier: GPL-2.0
/*
 * The log's lines about several CPUs. "is chosen" and "preempts" tell a choice
 * for the line's CPU, and "runs" tells when the task has got there.
 * src/judge/log/kernel-line.ts has the same words.
 */

enum {
	STF_GLOBAL_RUNS = 200,
	STF_GLOBAL_STOPS,
	STF_GLOBAL_WEIGHED,
	STF_GLOBAL_UNSEATED,
	STF_GLOBAL_ALLOWED,
	STF_GLOBAL_USABLE
};

static inline void stf_tell_global(struct rq *rq, int event, struct stf_task *t)
{
	stf_tell(rq, (enum stf_event)event, t, NULL);
}

/* The set travels where a rival's S would. */
static void stf_tell_cpus(struct rq *rq, int event, struct stf_task *t, u64 set)
{
	if (stf_log_level == STF_LOG_OFF || !stf_census.members)
		return;
	raw_spin_lock(&stf_log_lock);
	if (stf_log.head - stf_log.tail < STF_LOG_SIZE)
		stf_log.ring[stf_log.head % STF_LOG_SIZE].rival.score = set;
	stf_log_append(rq, event, t, NULL);
	raw_spin_unlock(&stf_log_lock);
}

static void stf_format_cpus(char *at, char *end, u64 set)
{
	const char *before = " CPUs ";
	int cpu;

	if (!set)
		scnprintf(at, end - at, " no CPU");
	stf_for_each_cpu(cpu, set) {
		at += scnprintf(at, end - at, "%s%d", before, cpu);
		before = ",";
	}
}

/* Returns 0 for a line that one CPU has too. */
static int stf_format_global(char *at, char *end, struct stf_record *r)
{
	static const char *const words[] = {
		"runs:", "is off the CPU:", "is weighed:", "loses its CPU:",
		"may run on", "the policy may use"
	};

	if (r->event == STF_LINE_SETTINGS && stf_is_global()) {
		at += stf_format_settings(at, end, r, nr_cpu_ids);
		return scnprintf(at, end - at, " in one order");
	}
	if (r->event < STF_GLOBAL_RUNS)
		return 0;
	if (r->event != STF_GLOBAL_USABLE) {
		at += stf_format_name(at, end - at, &r->task);
		at += scnprintf(at, end - at, " ");
	}
	at += scnprintf(at, end - at, "%s", words[r->event - STF_GLOBAL_RUNS]);
	if (r->event < STF_GLOBAL_ALLOWED)
		stf_format_times(at, end - at, &r->task);
	else
		stf_format_cpus(at, end, r->rival.score);
	return 1;
}
