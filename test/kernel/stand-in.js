// Stand-ins for the course's files. The Makefile is ours and builds no kernel: its "bzImage" is a
// boot header followed by the text of its inputs. The gcc is the host's under another version number.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readShipped } from "../../src/host/package.ts";
import { which } from "../../src/host/process.ts";
import { tempFolder } from "../support/cli.js";
import { smallTree, VERSION_LINES } from "../support/small-tree.js";

export const HELPERS = "libexec/gcc/x86_64-unknown-linux-gnu/4.9.2";
export const COURSE_CONFIG = `${readShipped("qemu/config/required.config")}CONFIG_SMP=y\nCONFIG_LOCALVERSION="-hy345"\n`;

function bootHeader() {
  const header = Buffer.alloc(0x400);
  header.writeUInt32LE(1, 0x1f4);
  header.write("HdrS", 0x202);
  header.writeUInt16LE(0x100, 0x20e);
  header.write("2.6.38.1-stand-in ", 0x300);
  return header;
}

/**
 * A small tree that `stf build` can build. Its sched.o is kernel/own.h, in which PATCHED tells whether the patch is there.
 * `journal()` gives each make that ran, with what it saw.
 * While the file `gate` exists, make stops half way through an object, and creates `${gate}.reached`.
 * While the file `full` exists, it runs out of space at the same point.
 */
export function standInTree(tree = smallTree()) {
  const outside = tempFolder();
  const [journal, gate, full] = ["journal", "gate", "full"].map((name) => join(outside, name));
  const Makefile = `${VERSION_LINES}
$(file >>${journal},$(MAKECMDGOALS)|$(ARCH)|$(PATH)|$(CC)|$(CFLAGS))
oldconfig:
\tread answer && test -z "$$answer"
\techo CONFIG_ASKED_BY_OLDCONFIG=y >> .config
allnoconfig:
\tcp $(KCONFIG_ALLCONFIG) .config
.PHONY: kernel/sched.o kernel/exit.o
kernel/sched.o kernel/exit.o:
\techo '#include <linux/compiler-gcc'$$($(firstword $(CC)) -dumpversion | cut -d. -f1).h'>' | $(CC) -Iinclude -fsyntax-only -xc -
\t$(CC) -fsyntax-only -include kernel/own.h -DPATCHED=$$(grep -c sched_stf kernel/sched.c) -xc /dev/null
\ttouch $@
kernel/time.o:
\tperl kernel/timeconst.pl
arch/x86/kernel/ptrace.o: arch/x86/kernel/ptrace.c arch/x86/include/asm/ptrace.h
\t$(CC) -m32 -Iinclude -Iarch/x86/include -c $< -o $@
bzImage: kernel/groups.o kernel/slow.o
\tmkdir -p arch/x86/boot
\tcat header.bin .config kernel/stf/student.h kernel/sched.c $^ > arch/x86/boot/bzImage
\ttouch vmlinux
kernel/groups.o: kernel/groups.c
\t$(CC) -m32 -c $< -o $@
\ttouch kernel/.groups.o.cmd
kernel/slow.o:
\tprintf 'first half, ' > $@
\tif test -e ${full}; then cat header.bin > /dev/full; fi
\twhile test -e ${gate}; do touch ${gate}.reached; sleep 0.05; done
\tprintf 'second half' >> $@
\ttouch kernel/.slow.o.cmd
`;
  const calls = () => (existsSync(journal) ? readFileSync(journal, "utf8").trimEnd().split("\n") : []);
  return {
    files: { "kernel/own.h": "", ...tree, Makefile, "header.bin": bootHeader() },
    gate,
    full,
    journal: () =>
      calls().map((line) => {
        const [goal, arch, path, cc, cflags] = line.split("|");
        return { goal, arch, path: path.split(":"), cc, cflags };
      }),
  };
}

export function writeScript(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`);
  chmodSync(path, 0o755);
  return path;
}

/** `first` runs before the host's gcc does. */
export function standInGcc(path, release, first = "") {
  return writeScript(path, `[ "$1" = -dumpversion ] && exec echo ${release}\n${first}\nexec ${which("gcc")} "$@"`);
}

/** Packs files under one top folder. The ending of `path` chooses the compression. */
export function tarball(path, files, top = "linux-2.6.38.1") {
  const folder = tempFolder(Object.fromEntries(Object.entries(files).map(([file, text]) => [join(top, file), text])));
  mkdirSync(dirname(path), { recursive: true });
  execFileSync("tar", ["--sort=name", "--force-local", "-caf", path, top], { cwd: folder });
  return path;
}

/** A folder laid out as ~hy345. */
export function standInCourse(files) {
  const home = tempFolder({ "qemu-linux/.config": COURSE_CONFIG });
  tarball(join(home, "qemu-linux/linux-2.6.38.1.tar.bz2"), files);
  standInGcc(join(home, "gcc-4.9.2-standalone/bin/gcc"), "4.9.2");
  writeScript(join(home, "gcc-4.9.2-standalone", HELPERS, "cc1"), "exit 1");
  return home;
}
