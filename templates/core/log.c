// SPDX-License-Identifier: GPL-2.0
/*
 * The event log.
 *
 * printk() may wake a task, so it must not run under a runqueue lock. Events
 * go into a ring with the time at which they happened, and a timer prints them
 * a few at a time. Each has a number, so that a reader can see a gap.
 *
 * Lock order: runqueue, stf_log_lock, timer base.
 */

#ifndef STF_LOG_SIZE
#define STF_LOG_SIZE	8192		/* a power of two */
#endif
#define STF_LOG_BEHIND	3072		/* leaves room for a crowd to wake */
#define STF_LOG_PAUSE	(300 * STF_US)
#define STF_LOG_BURST	(100 * STF_US)
#define STF_LOG_LINES	64		/* ends a burst, whatever the clock says */
#define STF_LOG_WIDTH	(320 + 80 * STF_POLICY_PARAMS)

/* Lines about the whole policy, beside those of enum stf_event. */
enum { STF_LINE_SETTINGS = 100, STF_LINE_EMPTY };

struct stf_snapshot {
	s64 score;
	int arg[STF_POLICY_PARAMS];
	int used_ms;
	int pid;
	char comm[TASK_COMM_LEN];
};

struct stf_record {
	u64 when;
	unsigned int number;
	unsigned short event;
	unsigned short cpu;
	int quantum_ms;
	int reserve_ms;
	struct stf_snapshot task;
	struct stf_snapshot rival;	/* pid 0: there is none */
};

static const char *const stf_event_words[] = {
	STF_EVENT_WORDS, STF_POLICY_END_WORDS
};

static DEFINE_RAW_SPINLOCK(stf_log_lock);
static struct {
	struct stf_record ring[STF_LOG_SIZE];
	unsigned int head, tail;
	unsigned int numbered, printed;
	int quantum_ms, reserve_ms;	/* as last told; quantum 0: not told */
	int printing;
	struct hrtimer timer;
} stf_log;

static void stf_log_snapshot(struct stf_snapshot *to, struct rq *rq,
			     struct stf_task *t)
{
	struct task_struct *p = stf_task_of(t);

	to->score = STF_POLICY_SIGN * stf_score(&rq->stf, t);
	memcpy(to->arg, t->params.arg, sizeof(to->arg));
	to->used_ms = t->used_ms;
	to->pid = t->pid;
	memcpy(to->comm, p->comm, sizeof(to->comm));
}

/* A record that finds the ring full is lost, but still takes its number. */
static void stf_log_append(struct rq *rq, int event, struct stf_task *t,
			   struct stf_task *rival)
{
	struct stf_record *r = &stf_log.ring[stf_log.head % STF_LOG_SIZE];

	stf_log.numbered++;
	if (stf_log.head - stf_log.tail == STF_LOG_SIZE)
		return;
	stf_log.head++;
	r->when = rq->stf.now;
	r->number = stf_log.numbered;
	r->event = event;
	r->cpu = cpu_of(rq);
	r->quantum_ms = stf_log.quantum_ms;
	r->reserve_ms = stf_log.reserve_ms;
	r->rival.pid = 0;
	if (t)
		stf_log_snapshot(&r->task, rq, t);
	if (rival)
		stf_log_snapshot(&r->rival, rq, rival);
	if (!stf_log.printing) {
		stf_log.printing = 1;
		stf_port_arm(&stf_log.timer, rq->stf.now + STF_LOG_PAUSE);
	}
}

/*
 * The settings open the log when the first task joins and a last line closes
 * it when none is left, so that a reader can tell a whole log from a part.
 */
static __always_inline void stf_log_event(struct rq *rq, int event,
					  struct stf_task *t, struct stf_task *rival)
{
	if (stf_log.quantum_ms != stf_quantum_ms ||
	    stf_log.reserve_ms != stf_reserve_ms) {
		stf_log.quantum_ms = stf_quantum_ms;
		stf_log.reserve_ms = stf_reserve_ms;
		stf_log_append(rq, STF_LINE_SETTINGS, NULL, NULL);
	}
	stf_log_append(rq, event, t, rival);
}

static void stf_log_close(struct rq *rq)
{
	if (stf_log_level != STF_LOG_OFF)
		stf_log_append(rq, STF_LINE_EMPTY, NULL, NULL);
	stf_log.quantum_ms = 0;
}

static void stf_lock_and_log(struct rq *rq, int event, struct stf_task *t,
			     struct stf_task *rival)
{
	raw_spin_lock(&stf_log_lock);
	stf_log_event(rq, event, t, rival);
	raw_spin_unlock(&stf_log_lock);
}

static __always_inline void stf_tell(struct rq *rq, enum stf_event event,
				     struct stf_task *t, struct stf_task *rival)
{
	if (stf_log_level != STF_LOG_OFF)
		stf_lock_and_log(rq, event, t, rival);
}

/*
 * KERN_DEBUG reaches dmesg but not the console, whose output is slow and runs
 * with interrupts off.
 */
static void stf_print(const char *line)
{
	if (stf_log_level == STF_LOG_CONSOLE)
		printk(KERN_WARNING "%s\n", line);
	else
		printk(KERN_DEBUG "%s\n", line);
}

/* A task names itself, so its name must not be able to pass for a line's end. */
static int stf_format_name(char *to, size_t size, struct stf_snapshot *task)
{
	char *c;

	task->comm[sizeof(task->comm) - 1] = '\0';
	for (c = task->comm; *c; c++)
		if ((unsigned char)*c < ' ' || *c == '(' || *c == ')')
			*c = '?';
	return scnprintf(to, size, "pid %d (%s)", task->pid, task->comm);
}

static int stf_format_argument(char *to, size_t size, int index, int value)
{
	static const char *const labels[] = { STF_POLICY_LABELS };
	static const char *const units[] = { STF_POLICY_UNITS };
	int letter = value | ' ';

	if (!(STF_POLICY_CHARS & (1 << index)))
		return scnprintf(to, size, " %s=%d%s", labels[index], value,
				 units[index]);
	if ((letter >= 'a' && letter <= 'z') || (value >= '0' && value <= '9'))
		return scnprintf(to, size, " %s=%c", labels[index], value);
	return scnprintf(to, size, " %s=#%d", labels[index], value);
}

static int stf_format_score(char *to, size_t size, s64 score)
{
	u64 seconds = score < 0 ? -score : score;
	unsigned int ms;

	if (!STF_POLICY_SCORE_IS_TIME)
		return scnprintf(to, size, " S=%lld", (long long)score);
	ms = do_div(seconds, 1000);
	return scnprintf(to, size, " S=%s%llu.%03us", score < 0 ? "-" : "",
			 (unsigned long long)seconds, ms);
}

/* The arguments; then R, or the CPU time used where R cannot tell it; then S. */
static int stf_format_times(char *to, size_t size, struct stf_snapshot *task)
{
	char *at = to, *end = to + size;
	struct stf_policy_task view;
	int i;

	for (i = 0; i < STF_POLICY_PARAMS; i++)
		at += stf_format_argument(at, end - at, i, task->arg[i]);
	stf_policy_declare(&view, task->arg, 0);
	stf_policy_use(&view, task->used_ms);
#if STF_POLICY_HAS_RUNTIME
	at += scnprintf(at, end - at, " R=%lldms", (long long)view.remaining);
#endif
	if (!STF_POLICY_BUDGETED)
		at += scnprintf(at, end - at, " U=%dms", task->used_ms);
	if (STF_POLICY_SCORED)
		at += stf_format_score(at, end - at, task->score);
	return at - to;
}

static void stf_format_event(char *at, char *end, struct stf_record *r)
{
	at += stf_format_name(at, end - at, &r->task);
	at += scnprintf(at, end - at, " %s", stf_event_words[r->event]);
	if (r->rival.pid) {
		at += scnprintf(at, end - at, " ");
		at += stf_format_name(at, end - at, &r->rival);
	}
	at += scnprintf(at, end - at, ":");
	at += stf_format_times(at, end - at, &r->task);
	if (r->rival.pid) {
		at += scnprintf(at, end - at, " against");
		stf_format_times(at, end - at, &r->rival);
	}
}

static int stf_format_settings(char *at, char *end, struct stf_record *r, int cpus)
{
	return scnprintf(at, end - at,
			 "policy %s, quantum %dms, reserve %dms in %dms, %d CPU(s)",
			 STF_POLICY_NAME, r->quantum_ms, r->reserve_ms,
			 STF_PERIOD_MS, cpus);
}

#ifdef STF_GLOBAL_ORDER
static int stf_format_global(char *at, char *end, struct stf_record *r);
#endif

static void stf_print_record(struct stf_record *r)
{
	char line[STF_LOG_WIDTH], *at = line, *end = line + sizeof(line);
	u64 seconds = r->when;
	unsigned int ns = do_div(seconds, 1000 * STF_MS);

	at += scnprintf(at, end - at, "stf: #%u t=%llu.%06u cpu%u ", r->number,
			(unsigned long long)seconds, ns / STF_US, r->cpu);
#ifdef STF_GLOBAL_ORDER
	if (stf_format_global(at, end, r)) {
		stf_print(line);
		return;
	}
#endif
	if (r->event == STF_LINE_SETTINGS)
		stf_format_settings(at, end, r, num_online_cpus());
	else if (r->event == STF_LINE_EMPTY)
		scnprintf(at, end - at, "no task is left");
	else
		stf_format_event(at, end, r);
	stf_print(line);
}

/* Prints the oldest record. Returns 0, with the timer idle, if there is none. */
static int stf_print_next(void)
{
	struct stf_record r;
	unsigned int lost;
	int found;

	raw_spin_lock(&stf_log_lock);
	found = stf_log.head != stf_log.tail;
	if (found) {
		r = stf_log.ring[stf_log.tail++ % STF_LOG_SIZE];
		lost = r.number - stf_log.printed - 1;
	} else {
		lost = stf_log.numbered - stf_log.printed;
		stf_log.printing = 0;
	}
	stf_log.printed += lost + found;
	raw_spin_unlock(&stf_log_lock);

	if (lost) {
		char line[64];

		scnprintf(line, sizeof(line), "stf: %u lines were lost", lost);
		stf_print(line);
	}
	if (found)
		stf_print_record(&r);
	return found;
}

/*
 * All CPUs fill the ring and one empties it, so short bursts can fall behind.
 * A longer one is then better than a lost line. A stale answer does no harm.
 */
static int stf_log_behind(void)
{
	return stf_log.head - stf_log.tail > STF_LOG_BEHIND;
}

static enum hrtimer_restart stf_log_timer(struct hrtimer *timer)
{
	u64 stop = stf_clock() + STF_LOG_BURST;
	int lines = STF_LOG_LINES;

	while (stf_print_next()) {
		u64 now = stf_clock();

		if (!--lines || (now >= stop && !stf_log_behind())) {
			stf_port_arm(timer, now + STF_LOG_PAUSE);
			break;
		}
	}
	return HRTIMER_NORESTART;
}
