#!/bin/sh
# Runs in the guest, on the user's disk: builds with the disk's own compiler if it has one.
#   build-here.sh            the demos
#   build-here.sh NAME ...   the program NAME from these files
for cc in gcc cc tcc ""; do
	[ -n "$cc" ] && command -v $cc >/dev/null && break
done
if [ -z "$cc" ]; then
	echo "this disk has no compiler: the programs are those built on the host"
	[ -x "${1:-handout}" ] && exit 0
	echo "the host built none: install gcc-multilib there"
	exit 1
fi

if [ $# -gt 0 ]; then
	name=$1
	shift
	rm -f "$name"
	$cc -std=gnu99 -O1 -I. -o "$name" "$@" -lm -lrt -lpthread || exit 1
elif command -v make >/dev/null; then
	make clean >/dev/null && make CC=$cc || exit 1
else
	for name in $(sed -n 's/^DEMOS = //p' Makefile); do
		rm -f "$name"
		$cc -o "$name" "$name.c" demo.c || exit 1
	done
fi
echo "built in the guest with $cc"
