/* SPDX-License-Identifier: GPL-2.0 */
/* What C cannot say: the entry point, the trap, a thread's start, the spin. */
	.text
	.globl _start, sys6, start_thread, sled

_start:
	mov (%esp), %eax
	lea 4(%esp), %edx
	and $-16, %esp
	sub $8, %esp
	push %edx
	push %eax
	call main
	mov %eax, %ebx
	mov $252, %eax			/* exit_group */
	int $0x80

sys6:
	push %ebx
	push %esi
	push %edi
	push %ebp
	mov 20(%esp), %eax
	mov 24(%esp), %ebx
	mov 28(%esp), %ecx
	mov 32(%esp), %edx
	mov 36(%esp), %esi
	mov 40(%esp), %edi
	mov 44(%esp), %ebp
	int $0x80
	pop %ebp
	pop %edi
	pop %esi
	pop %ebx
	ret

start_thread:
	push %ebx
	push %esi
	mov 12(%esp), %ecx
	mov 16(%esp), %esi
	mov $0x10f00, %ebx		/* VM, FS, FILES, SIGHAND, THREAD */
	mov $120, %eax			/* clone */
	int $0x80
	test %eax, %eax
	jnz 1f
	call *%esi
	xor %ebx, %ebx
	mov $1, %eax			/* exit */
	int $0x80
1:	pop %esi
	pop %ebx
	ret

/*
 * QEMU counts a nop as an instruction but translates it to nothing, so a second
 * of this costs the host milliseconds. To the kernel it is a loop like any other.
 * The loop fits one page and one translation block.
 */
	.balign 1024
sled:
	mov 4(%esp), %eax
1:	.fill 498, 1, 0x90
	dec %eax
	jnz 1b
	ret

	.section .note.GNU-stack, "", @progbits
