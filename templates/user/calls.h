/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for task_params.h and d_params.h. prelude.h and support.c have the rest. */
#include <sys/syscall.h>
#include <unistd.h>
