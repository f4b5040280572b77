/* SPDX-License-Identifier: GPL-2.0 */
/*
 * At the end of a boot, Linux overwrites its start-up code byte by byte, so
 * that a late call to it traps. For each byte QEMU searches what it has
 * translated, which is a quarter of the boot. A poison that fits no byte means
 * "leave it". The kernel of stf stress checks itself, and keeps its poison.
 */
#include <linux/poison.h>

#ifndef CONFIG_DEBUG_OBJECTS
#undef POISON_FREE_INITMEM
#define POISON_FREE_INITMEM (-1)
#endif
