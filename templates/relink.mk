# SPDX-License-Identifier: GPL-2.0
# Read after the top Makefile of 6.1 or 6.12, when only the policy or the core has
# changed. With make told that all else is up to date, bzImage then needs just
# this object and the links. vmlinux.a is a thin archive, and names the object.
.PHONY: stf-object
vmlinux: stf-object
stf-object:
	$(Q)$(MAKE) $(build)=kernel/sched need-builtin=1
	$(Q)rm -f vmlinux
