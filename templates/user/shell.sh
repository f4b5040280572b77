#!/bin/sh
# Runs in the guest: the start of "stf shell".
if [ -x /stf/busybox ]; then
	/stf/busybox --install -s /bin
elif [ ! -x /bin/tools ]; then
	sh /stf/build-here.sh >/dev/null 2>&1
fi
# Warnings reach the console, and so does the policy's log if sched_stf_log is 2.
echo 5 >/proc/sys/kernel/printk
echo
echo "The demos are here: try ./{{demo}}, then dmesg | grep stf:"
echo "Leave with exit. Nothing that you change here is kept."
PS1='stf# ' exec sh -i
