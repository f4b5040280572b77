// SPDX-License-Identifier: GPL-2.0
/* High-resolution timers, with the hazards that they have in Linux 2.6.38. */
#include <linux/string.h>
#include <sim.h>

u64 sim_clock_grain = 1;

/* The queued timers of all CPUs, the soonest first. */
static struct list_head queue = { &queue, &queue };

#define for_each_timer(timer) list_for_each_entry(timer, &queue, sim.link)

ktime_t ns_to_ktime(u64 ns)
{
	ktime_t time;

	time.tv64 = ns;
	return time;
}

ktime_t ktime_get(void)
{
	return ns_to_ktime(sim_now - sim_now % sim_clock_grain);
}

int sim_timer_within(void *from, size_t size)
{
	struct hrtimer *timer;

	for_each_timer(timer)
		if ((size_t)((char *)timer - (char *)from) < size)
			return 1;
	return 0;
}

void hrtimer_init(struct hrtimer *timer, int clock, enum hrtimer_mode mode)
{
	if (sim_timer_within(timer, sizeof(*timer)))
		sim_fail("a queued timer is initialised");
	memset(timer, 0, sizeof(*timer));
	timer->sim.self = timer;
}

static int unqueue(struct hrtimer *timer)
{
	int was_queued = timer->sim.queued;

	if (timer->sim.self != timer)
		sim_fail("a timer is a copy, or was never initialised");
	if (was_queued)
		list_del(&timer->sim.link);
	timer->sim.queued = 0;
	return was_queued;
}

/* Without wakeup, a time that has passed waits for some other interrupt. */
int __hrtimer_start_range_ns(struct hrtimer *timer, ktime_t when,
			     unsigned long slack_ns,
			     const enum hrtimer_mode mode, int wakeup)
{
	int was_queued = unqueue(timer);
	struct hrtimer *later;

	if (wakeup)
		sim_may_wake("a timer that may wake ksoftirqd");
	if (!timer->sim.running)
		timer->sim.cpu = raw_smp_processor_id();
	timer->sim.expires = ktime_to_ns(when);
	timer->sim.overdue = !wakeup && timer->sim.expires <= sim_now;
	timer->sim.queued = 1;
	for_each_timer(later)
		if (later->sim.expires > timer->sim.expires)
			break;
	list_add_tail(&timer->sim.link, &later->sim.link);
	return was_queued;
}

int hrtimer_start(struct hrtimer *timer, ktime_t when,
		  const enum hrtimer_mode mode)
{
	return __hrtimer_start_range_ns(timer, when, 0, mode, 1);
}

int hrtimer_try_to_cancel(struct hrtimer *timer)
{
	return timer->sim.running ? -1 : unqueue(timer);
}

int hrtimer_cancel(struct hrtimer *timer)
{
	int turns = 0;

	sim_may_wake("hrtimer_cancel()");
	while (timer->sim.running)
		sim_spin(&turns, "a timer's callback");
	return unqueue(timer);
}

/* When this CPU's timer interrupt is next due. */
u64 sim_next_timer(int *overdue)
{
	struct hrtimer *timer;

	*overdue = 0;
	for_each_timer(timer) {
		if (timer->sim.cpu != raw_smp_processor_id())
			continue;
		if (!timer->sim.overdue)
			return timer->sim.expires;
		*overdue = 1;
	}
	return NEVER;
}

static struct hrtimer *first_expired(void)
{
	struct hrtimer *timer;

	for_each_timer(timer)
		if (timer->sim.cpu == raw_smp_processor_id())
			return timer->sim.expires <= sim_now ? timer : NULL;
	return NULL;
}

void sim_run_timers(void)
{
	struct hrtimer *timer;

	while ((timer = first_expired())) {
		unqueue(timer);
		timer->sim.running = 1;
		sim_step();
		/* Linux has a BUG_ON for one that another CPU has armed meanwhile. */
		if (timer->function(timer) != HRTIMER_NORESTART)
			sim_fail("a timer's callback asks for a restart");
		sim_step();
		timer->sim.running = 0;
	}
}

void sim_adopt_timers(int dead_cpu)
{
	struct hrtimer *timer;

	for_each_timer(timer)
		if (timer->sim.cpu == dead_cpu)
			timer->sim.cpu = raw_smp_processor_id();
}
