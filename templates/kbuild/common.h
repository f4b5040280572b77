/* SPDX-License-Identifier: GPL-2.0 */
/* The headers that most files of a small kernel include, directly or not. */
#include "before.h"

#include <linux/module.h>
#include <linux/mm.h>
#include <linux/fs.h>
#include <linux/slab.h>
#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/sched/signal.h>
#include <linux/sched/mm.h>
#include <linux/uaccess.h>
#include <linux/seq_file.h>
#include <linux/ctype.h>
#include <linux/vmalloc.h>
#include <linux/cpu.h>
#include <linux/io.h>
#include <linux/delay.h>
#include <linux/syscalls.h>
#include <linux/security.h>
#include <linux/highmem.h>
#include <linux/pagemap.h>
#include <linux/proc_fs.h>
#include <linux/ptrace.h>
#include <linux/kthread.h>
#include <linux/file.h>
