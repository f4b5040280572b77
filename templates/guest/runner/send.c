// SPDX-License-Identifier: GPL-2.0
/*
 * The way to the host: an I/O port of QEMU's, which needs no driver in the
 * kernel and is not mixed with the console. Each byte costs the host a system
 * call, so text that has been sent before is only pointed to.
 * src/guest/qemu/record.ts unpacks this, and describes the code.
 */
#include "runner.h"

enum { CODE = 0x80, LONGEST = CODE - 1, SHORTEST = 4, WINDOW = CODE * CODE };
enum { HASH_BITS = 11 };

static unsigned char past[WINDOW];
static unsigned int sent;
/* Where the four bytes with each hash were last sent. */
static unsigned int seen_at[1 << HASH_BITS];

static void put(unsigned char byte)
{
	__asm__ volatile("outb %0, %1" : : "a"(byte), "N"(RECORD_PORT));
}

/* Unlike send(), it is open to any task. */
void pulse(void)
{
	put(PULSE_BYTE);
}

static void put_code(unsigned int size, unsigned int number)
{
	put(CODE | size);
	put(CODE | number / CODE);
	put(CODE | number % CODE);
}

/* How many bytes at the start of text were also sent `*back` bytes ago. */
static unsigned int repeated(const unsigned char *text, unsigned int most,
			     unsigned int *back)
{
	unsigned int word, *at, from, size = 0;

	if (most < SHORTEST)
		return 0;
	__builtin_memcpy(&word, text, sizeof(word));
	at = &seen_at[word * 2654435761U >> (32 - HASH_BITS)];
	from = *at;
	*at = sent;
	*back = sent - from;
	if (*back >= WINDOW)
		return 0;
	if (most > *back)
		most = *back;
	while (size < most && past[(from + size) % WINDOW] == text[size])
		size++;
	return size;
}

void send(const char *bytes, long left)
{
	const unsigned char *text = (const unsigned char *)bytes;
	unsigned int size, back;

	while (left > 0) {
		size = repeated(text, left < LONGEST ? left : LONGEST, &back);
		if (size >= SHORTEST) {
			put_code(size, back);
		} else {
			size = 1;
			if (*text >= CODE || *text == PULSE_BYTE)
				put_code(0, *text);
			else
				put(*text);
		}
		for (left -= size; size; size--)
			past[sent++ % WINDOW] = *text++;
	}
}
