// SPDX-License-Identifier: GPL-2.0
#include "lib.h"

int set_call, get_call;

/* gcc may call these for any struct copy. */
void *memcpy(void *to, const void *from, unsigned int size)
{
	volatile char *t = to;
	const char *f = from;

	while (size--)
		*t++ = *f++;
	return to;
}

void *memset(void *to, int byte, unsigned int size)
{
	volatile char *t = to;

	while (size--)
		*t++ = byte;
	return to;
}

/* There is no libgcc to divide 64 bits. Returns the remainder. */
static unsigned int divide(s64 *value, unsigned int by)
{
	unsigned int high = *value >> 32, low = *value, rest = high % by;

	__asm__("divl %2" : "+a"(low), "+d"(rest) : "rm"(by));
	*value = (s64)(high / by) << 32 | low;
	return rest;
}

int entry_policy, entry_priority;

long join_with(const int *args)
{
	long result = sys6(set_call, args[0], args[1], args[2], args[3], 0, 0);

	return result || !entry_policy ? result :
		set_policy(0, entry_policy, entry_priority);
}

int samples[MAX_SAMPLES][STF_MAX_PARAMS], sample_count;

const char *read_list(const char *list, int *numbers)
{
	int i;

	for (i = 0; i < STF_MAX_PARAMS; i++) {
		numbers[i] = *list == '-' ? 0U - to_int(list + 1) : to_int(list);
		while (*list && *list != '/' && *list++ != ',')
			;
	}
	return list;
}

int read_samples(const char *word)
{
	if (*word != '@')
		return 0;
	while (*word && sample_count < MAX_SAMPLES)
		word = read_list(word + 1, samples[sample_count++]);
	return 1;
}

long get_task_params(void *params)
{
	return sys6(get_call, (long)params, 0, 0, 0, 0, 0);
}

long set_policy(int pid, int policy, int priority)
{
	return sys3(sched_setscheduler, pid, policy, &priority);
}

static s64 read_clock(int clock)
{
	struct timespec t;

	sys2(clock_gettime, clock, &t);
	return (s64)t.sec * SECOND + t.nsec / 1000;
}

s64 wall(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

s64 cpu_time(void)
{
	return read_clock(CLOCK_THREAD);
}

struct timespec to_timespec(s64 time)
{
	struct timespec t;

	t.nsec = divide(&time, SECOND) * 1000;
	t.sec = time;
	return t;
}

void sleep_until(s64 when, int extra_ns)
{
	struct timespec t = to_timespec(when);

	t.nsec += extra_ns;
	while (sys4(clock_nanosleep, CLOCK_MONOTONIC, 1, &t, 0) == -EINTR)
		;
}

void sleep_for(s64 time)
{
	sleep_until(wall() + time, 0);
}

void spin_for(s64 time)
{
	s64 end = cpu_time() + time;

	while (cpu_time() < end)
		sled(100);
}

void spin_to(s64 when)
{
	while (wall() < when)
		sled(100);
}

void start_two_spinners(const char *name)
{
	s64 until = wall() + 600 * MS;
	int i;

	for (i = 0; i < 2; i++) {
		if (sys0(fork))
			continue;
		spin_to(until);
		say("%s %d", name, (int)cpu_time() / MS);
		sys1(exit_group, 0);
	}
}

void *shared_memory(unsigned long size)
{
	unsigned long at = sys6(SYS_mmap2, 0, size, 3, 0x21, -1, 0);

	return at > -4096UL ? 0 : (void *)at;
}

int spawn(void (*body)(void))
{
	int pid = sys0(fork);

	if (!pid) {
		body();
		sys1(exit_group, 0);
	}
	return pid;
}

int reap(int pid)
{
	int status = -1;

	while (sys4(wait4, pid, &status, 0, 0) == -EINTR)
		;
	return status;
}

void end_child(int pid)
{
	sys2(kill, pid, SIGKILL);
	reap(pid);
}

long write_file(const char *path, const char *text)
{
	long fd = sys2(open, path, O_WRONLY), written;

	if (fd < 0)
		return fd;
	written = sys3(write, fd, text, length(text));
	sys1(close, fd);
	return written;
}

unsigned long length(const char *text)
{
	const volatile char *end = text;

	while (*end)
		end++;
	return end - text;
}

int same(const char *a, const char *b)
{
	for (; *a && *a == *b; a++)
		b++;
	return *a == *b;
}

int to_int(const char *text)
{
	unsigned int value = 0;

	while (*text >= '0' && *text <= '9')
		value = value * 10 + *text++ - '0';
	return value;
}

static char *put_number(char *to, s64 value)
{
	int digit;

	if (value < 0) {
		*to++ = '-';
		value = -value;
	}
	digit = divide(&value, 10);
	if (value)
		to = put_number(to, value);
	*to++ = '0' + digit;
	return to;
}

int vformat(char *to, const char *how, __builtin_va_list args)
{
	char *at = to;
	const char *text;

	for (; *how; how++) {
		if (*how != '%')
			*at++ = *how;
		else if (*++how == 'd')
			at = put_number(at, __builtin_va_arg(args, int));
		else if (*how == 'L')
			at = put_number(at, __builtin_va_arg(args, s64));
		else
			for (text = __builtin_va_arg(args, char *); *text;)
				*at++ = *text++;
	}
	*at = 0;
	return at - to;
}

int format(char *to, const char *how, ...)
{
	__builtin_va_list args;
	int size;

	__builtin_va_start(args, how);
	size = vformat(to, how, args);
	__builtin_va_end(args);
	return size;
}

void say(const char *how, ...)
{
	__builtin_va_list args;
	char line[512];
	int size;

	__builtin_va_start(args, how);
	size = vformat(line, how, args);
	__builtin_va_end(args);
	line[size++] = '\n';
	sys3(write, 1, line, size);
}

void say_got(const char *head)
{
	/* There is room for a getter that fills more than it should. */
	int got[64], result;

	memset(got, -1, 4 * sizeof(*got));
	result = get_task_params(got);
	say("%s %d %d %d %d %d", head, result, got[0], got[1], got[2], got[3]);
}
