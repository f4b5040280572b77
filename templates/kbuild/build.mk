# SPDX-License-Identifier: GPL-2.0
# Every make of a 6.1 or 6.12 build reads this before its own makefile. The
# build's copy of this folder is stf/, among the objects.
#
# Half of gcc's time would go into parsing the same headers for each file, so
# two sets of them are compiled once: common.h, and the adapter's own in
# adapter.h. stf sets these:
#
#   STF_ADAPTER  the adapter's object
#   STF_PATCHED  the objects of the files that the patch changes
#   STF_EDITED   not empty if the tree may hold a user's own code

stf_headers := stf/common.h.gch stf/adapter.h.gch

# Left to guess an object's format, nm first loads every compiler's plug-in.
override NM = $(CROSS_COMPILE)nm --target=elf32-i386
# This checks each object for the sake of modules, which these kernels lack.
override cmd_check_local_export :=
# The best compression would take as long as the link, and saves 5%.
override cmd_gzip = cat $(real-prereqs) | $(KGZIP) -n -f -1 > $@

ifeq ($(obj),)

# The top makefile enters "." to compile the tree. If a header cannot be
# precompiled, the files are compiled without it, and show any real error.
.PHONY: stf-prepare
.: stf-prepare
stf-prepare: prepare
	$(Q)export -p > stf/environment
	$(Q)$(MAKE) -k $(build)=$(patsubst %/,%,$(dir $(STF_ADAPTER))) \
		$(stf_headers) 2> stf/headers.log || true

export STF_USUAL_FLAGS = $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS)

else

# A precompiled header must come first, so it takes over kbuild's own -include
# flags. gcc refuses it if a macro that it mentions differs from file to file,
# so those get other names until after.h.
stf_flags = $(subst -DKBUILD_,-DSTF_KBUILD_,$(subst -D__KBUILD_,-DSTF__KBUILD_, \
	$(filter-out -include %/compiler-version.h %/kconfig.h %/compiler_types.h,$(c_flags))))

# Objects depend on the copy of after.h, and so on all that the header holds.
quiet_cmd_stf_header = PCH     $@
      cmd_stf_header = rm -f $@; cp stf/after.h $<.after; \
	$(CC) $(filter-out -DSTF_%,$(stf_flags)) -x c-header -o $@ $<

$(stf_headers): %.gch: % stf/after.h FORCE
	$(call if_changed_dep,stf_header)

ifneq ($(filter $(stf_headers),$(MAKECMDGOALS)),)
-include $(wildcard stf/.*.gch.cmd)
endif

stf_code_flags = $(filter-out -I% -W% -fno-%-sections $(srctree)/% $(objtree)/%,$1)
stf_own_flags = $(strip $(call stf_code_flags, \
	$(filter-out $(STF_USUAL_FLAGS),$(_c_flags)) \
	$(filter-out $(_c_flags),$(STF_USUAL_FLAGS))))
stf_may_use = $(if $(stf_own_flags),,$(wildcard stf/$1.gch))

stf_plain = $(CC) $(c_flags) -c -o $@ $<
stf_with = $(CC) -include stf/$1 -include stf/$1.after $(stf_unpoisoned) $(stf_flags) -c -o $@ $<
stf_unpoisoned = $(if $(STF_EDITED),,$(if $(filter arch/x86/mm/init.o,$@),-include stf/unpoisoned.h))

stf_adapter = $(if $(call stf_may_use,adapter.h),$(call stf_with,adapter.h),$(stf_plain))

# Where the patch or a user writes, a missing #include must be an error here
# too, so those files get only what they include.
stf_alone = $(STF_PATCHED) $(dir $(STF_ADAPTER)) $(if $(STF_EDITED),kernel/)

# A file whose names clash with a header that it never asked for is compiled
# again without common.h.
stf_other = $(if $(filter $(stf_alone),$@ $(@D)/),,$(if $(call stf_may_use,common.h), \
	awk -f stf/suits.awk $< && $(call stf_with,common.h) 2> /dev/null ||)) $(stf_plain)

override cmd_cc_o_c = $(if $(filter $(STF_ADAPTER),$@),$(stf_adapter),$(stf_other)) $(cmd_objtool)

endif
