/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_D_PARAMS_H
#define _LINUX_D_PARAMS_H

struct d_params {
	int deadline;		/* seconds */
	int estimated_runtime;	/* milliseconds */
};

#endif
