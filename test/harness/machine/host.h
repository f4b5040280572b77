/* SPDX-License-Identifier: GPL-2.0 */
/* The C library, whose headers cannot be mixed with the kernel's. */
#ifndef HOST_H
#define HOST_H

void *host_allocate(unsigned long size);
/* Any later access to the memory crashes the harness. */
void host_forbid(void *memory, unsigned long size);

/* Without an entry, the context is the caller's own. */
void *host_new_context(void (*entry)(void));
void host_free_context(void *context);
void host_switch(void *from, void *to);

int host_format(char *to, unsigned long size, const char *format,
		__builtin_va_list args);
void host_print(const char *text);
void *host_read_input(void);
long host_number(const char *text);
void host_exit(int status) __attribute__((noreturn));

#endif
