# SPDX-License-Identifier: GPL-2.0
# Fails for a C file that sets a macro among its opening #include lines, since
# that would come too late for common.h. The prefix of a file's messages and the
# headers of its trace points take effect all the same.
/^[A-Za-z_].*[;{]$/ { exit }
/^[ \t]*#[ \t]*(define|undef)/ && !/[ \t](pr_fmt|dev_fmt|CREATE_TRACE_POINTS)/ { sets = 1 }
/^[ \t]*#[ \t]*include/ && !/<(asm\/)?trace\// && sets { exit 1 }
