#!/bin/sh
# Runs in the guest, on the user's disk: builds with the disk's own compiler if it has one.
#   build-here.sh            the demos
#   build-here.sh NAME ...   the program NAME from these flags and files
for cc in gcc cc tcc ""; do
	[ -n "$cc" ] && command -v $cc >/dev/null && break
done
if [ -z "$cc" ]; then
	echo "this disk has no compiler: the programs are those built on the host"
	[ -x "${1:-params}" ] && exit 0
	echo "the host built none: give --image none"
	exit 1
fi

build() {
	$cc -std=gnu99 -O1 -o "$name" "$@" -lm -lrt -lpthread
}

if [ $# -gt 0 ]; then
	name=$1
	shift
	rm -f "$name"
	# By itself, so that it sees no edited header, and so that tcc keeps its functions weak.
	for word; do
		case $word in -DSTF_*) numbers="$numbers $word" ;; esac
	done
	$cc -c $numbers stf-support.c || exit 1
	set -- "$@" stf-support.o -Istf-once -DSTF_ON_DISK
	if ! build "$@" >stf-errors 2>&1; then
		build "$@" -DSTF_DISKS_OWN >/dev/null 2>&1 || { cat stf-errors; exit 1; }
		echo "the program needs the struct, wrappers or numbers of this disk's own headers"
	fi
elif command -v make >/dev/null; then
	make clean >/dev/null && make CC=$cc || exit 1
else
	for name in $(sed -n 's/^DEMOS = //p' Makefile); do
		rm -f "$name"
		$cc -o "$name" "$name.c" demo.c || exit 1
	done
fi
echo "built in the guest with $cc"
