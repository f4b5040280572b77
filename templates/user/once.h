/* SPDX-License-Identifier: GPL-2.0 */
/* An edit at the end of the disk's header is outside its guard, and must not be read twice. */
#ifndef {{guard}}
#define {{guard}}
#include_next <{{header}}>
#endif
