// SPDX-License-Identifier: GPL-2.0
/* What the host is told. docs/formats.md lists the lines. */
#include "runner.h"

enum { SYSLOG_READ = 2, SYSLOG_SIZE_UNREAD = 9 };
enum { BRIEF_HEAD = 8192, BRIEF_TAIL = 512 };

static char chunk[1 << 16];
int recorded_lines;

void record(const char *how, ...)
{
	__builtin_va_list args;
	char line[256] = "guest: ";
	int size = length(line);

	__builtin_va_start(args, how);
	size += vformat(line + size, how, args);
	__builtin_va_end(args);
	line[size++] = '\n';
	send(line, size);
	recorded_lines++;
}

/* Every line gets a prefix, so that a program's output cannot pass for the record. */
void record_file(const char *path)
{
	static const char prefix[] = "guest: out ";
	long fd = sys2(open, path, O_RDONLY), size, i;
	int line_start = 1;

	while ((size = sys3(read, fd, chunk, sizeof(chunk))) > 0) {
		for (i = 0; i < size; i++) {
			if (line_start)
				send(prefix, sizeof(prefix) - 1);
			recorded_lines += line_start;
			send(chunk + i, 1);
			line_start = chunk[i] == '\n';
		}
	}
	if (!line_start)
		send("\n", 1);
	sys1(close, fd);
}

/* With a file /brief, only a flood's two ends are sent. */
static void send_log(long size, long *room)
{
	long head = size, tail;

	if (size > *room) {
		for (head = *room; head > 0 && chunk[head - 1] != '\n'; head--)
			;
		tail = size - BRIEF_TAIL > head ? size - BRIEF_TAIL : head;
		while (tail > head && chunk[tail - 1] != '\n')
			tail--;
		send(chunk, head);
		send(chunk + tail, size - tail);
		*room = 0;
		return;
	}
	send(chunk, size);
	*room -= size;
}

/* The kernel prints its events a little late: read until it has been quiet. */
void record_dmesg(void)
{
	long room = sys2(access, "/brief", 0) ? INT_MAX : BRIEF_HEAD, size;
	int rounds = 100;
	char last = '\n';

	do {
		sleep_for(30 * MS);
		size = 0;
		while (sys1(syslog, SYSLOG_SIZE_UNREAD) > 0) {
			size = sys3(syslog, SYSLOG_READ, chunk, sizeof(chunk));
			if (size <= 0)
				return;
			send_log(size, &room);
			last = chunk[size - 1];
		}
	} while (size && --rounds);
	/* An old kernel leaves a printk without a newline open. */
	if (last != '\n')
		send("\n", 1);
}

void power_off(void)
{
	for (;;)
		__asm__ volatile("outb %%al, %0" : : "N"(EXIT_PORT), "a"(0));
}

void fail(const char *what, long error)
{
	record("error %s (errno %d)", what, (int)-error);
	power_off();
}
