// SPDX-License-Identifier: GPL-2.0
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "host.h"

#define MAX_INPUT (16 << 20)

struct context {
	char stack[128 << 10];
	ucontext_t registers;
};

void *host_allocate(unsigned long size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (memory == MAP_FAILED)
		abort();
	return memory;
}

void host_forbid(void *memory, unsigned long size)
{
	if (mprotect(memory, size, PROT_NONE))
		abort();
}

void *host_new_context(void (*entry)(void))
{
	struct context *context = host_allocate(sizeof(*context));

	if (!entry)
		return context;
	getcontext(&context->registers);
	context->registers.uc_stack.ss_sp = context->stack;
	context->registers.uc_stack.ss_size = sizeof(context->stack);
	makecontext(&context->registers, entry, 0);
	return context;
}

void host_free_context(void *context)
{
	munmap(context, sizeof(struct context));
}

void host_switch(void *from, void *to)
{
	swapcontext(&((struct context *)from)->registers,
		    &((struct context *)to)->registers);
}

int host_format(char *to, unsigned long size, const char *format,
		__builtin_va_list args)
{
	return vsnprintf(to, size, format, args);
}

void host_print(const char *text)
{
	fputs(text, stdout);
}

void *host_read_input(void)
{
	void *input = host_allocate(MAX_INPUT);

	if (!fread(input, 1, MAX_INPUT, stdin) || !feof(stdin))
		abort();
	return input;
}

long host_number(const char *text)
{
	return atol(text);
}

void host_exit(int status)
{
	exit(status);
}
