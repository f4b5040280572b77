/* SPDX-License-Identifier: GPL-2.0 */
/* What kbuild puts before every file. */
#include <linux/compiler-version.h>
#include <linux/kconfig.h>
#include <linux/compiler_types.h>
