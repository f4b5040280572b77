/* SPDX-License-Identifier: GPL-2.0 */
/* The macros that differ from file to file, which build.mk has renamed. */
#define KBUILD_BASENAME STF_KBUILD_BASENAME
#define KBUILD_MODFILE STF_KBUILD_MODFILE
#define KBUILD_MODNAME STF_KBUILD_MODNAME
#define __KBUILD_MODNAME STF__KBUILD_MODNAME
