# SPDX-License-Identifier: GPL-2.0
# Makes bzImage again when only the policy or the core has changed. kbuild keeps
# each file's command beside it, and this repeats those that lead from the
# adapter's object to bzImage, with none of kbuild's probes of the compiler and
# no walk through the tree. vmlinux.a is a thin archive, and names the object.

boot := arch/x86/boot
packed := $(boot)/compressed

image: setup payload
	$(call again,$(boot)/bzImage)

include $(STF_TREE)/scripts/Kbuild.include
quiet := quiet_

made := $(STF_ADAPTER) vmlinux \
	$(addprefix $(packed)/,misc.o vmlinux.bin vmlinux.bin.gz piggy.S piggy.o vmlinux) \
	$(addprefix $(boot)/,voffset.h vmlinux.bin zoffset.h header.o setup.elf setup.bin bzImage)
include $(foreach file,$(made),$(dir $(file)).$(notdir $(file)).cmd)

# 6.1 keeps a command in cmd_FILE, and 6.12 in savedcmd_FILE.
saved = $(or $(savedcmd_$1),$(cmd_$1),false)
again = @echo '  AGAIN   $1'; $(call saved,$1)

# Writes the header $1 again, and compiles $2 only if that changes it.
offsets = @set -e; before=$$(cat $1); $(call saved,$1); \
	test "$$before" = "$$(cat $1)" || { echo '  CC      $2'; $(call saved,$2); }

# The core may now include other files, so its dependencies are noted anew.
quiet_cmd_adapter = CC      $@
      cmd_adapter := $(call saved,$(STF_ADAPTER))
$(STF_ADAPTER): FORCE
	@$(call cmd_and_fixdep,adapter)

# The link's script would call make for an object that is up to date.
kernel: $(STF_ADAPTER)
	@set -e; . stf/environment; unset MAKEFLAGS MAKEFILES; export MAKE=true; $(call saved,vmlinux)

decompressor: kernel
	$(call offsets,$(packed)/../voffset.h,$(packed)/misc.o)

piggy: kernel
	$(call again,$(packed)/vmlinux.bin)
	$(call again,$(packed)/vmlinux.bin.gz)
	$(call again,$(packed)/piggy.S)
	$(call again,$(packed)/piggy.o)

packed: decompressor piggy
	$(call again,$(packed)/vmlinux)

payload: packed
	$(call again,$(boot)/vmlinux.bin)

setup: packed
	$(call offsets,$(boot)/zoffset.h,$(boot)/header.o)
	$(call again,$(boot)/setup.elf)
	$(call again,$(boot)/setup.bin)

.PHONY: image kernel decompressor piggy packed payload setup FORCE
