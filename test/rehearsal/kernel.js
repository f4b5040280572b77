// The rehearsal kernel: a Linux 6.1 that goes down the course's path, and is as near to the course's kernel as it can be.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { unpack } from "../../src/host/archive/archive.ts";
import { cachedFolder, cacheKey, fileIdentity, withScratch } from "../../src/host/files.ts";
import { readShipped } from "../../src/host/package.ts";
import { parseConfig } from "../../src/kernel/build/config.ts";
import { kernelNamed } from "../../src/kernel/kernels.ts";
import { neededBut } from "../../src/kernel/source/prune.ts";
import { rootIn } from "../../src/kernel/source/release.ts";
import { DEBIAN_TARBALL, OLD, workspace } from "../support/workspace.js";

const RECENT = kernelNamed("6.1");
const beside = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const edit = (file, place, anchor, text) => ({ file, place, anchor, text, why: "rehearses the course's kernel" });
const ALSO_NEEDED = /^[^/]+\/(include|fs\/fat|fs\/nls)\//;
const ENTRY = "arch/x86/entry/common.c";
const DAWDLE = "\t{ extern void rehearsal_dawdle(void); rehearsal_dawdle(); }";

export const REHEARSAL = {
  ...OLD,
  version: "6.1-rehearsal",
  series: RECENT.series,
  caveat: "This is the tests' rehearsal kernel.",
  course: { ...OLD.course, image: "stand-in.img" },
  source: { kernelOrg: RECENT.source.kernelOrg },
  compiler: { ...RECENT.compiler, flags: [{ since: 5, flags: "-pipe -ftrack-macro-expansion=0" }] },
  configs: RECENT.configs,
  build: { ...OLD.build, tools: RECENT.build.tools, first: ["arch/x86/entry/common.o", ...RECENT.build.first] },
  adapter: RECENT.adapter,
  callTable: undefined,
  hostFixes: [],
  edits: [
    ...RECENT.edits,
    edit(ENTRY, "after", "#include <asm/io_bitmap.h>", beside("old-calls.c")),
    edit(
      ENTRY,
      "before",
      "if (likely(unr < IA32_NR_syscalls)) {",
      "\tint refusal = rehearsal_filter(regs, &unr);\n\n\tif (refusal)\n\t\tregs->ax = refusal;\n\telse",
    ),
    edit("kernel/sched/core.c", "before", "schedule_debug(prev, !!sched_mode);", DAWDLE),
    edit("kernel/time/hrtimer.c", "before", "cpu_base->nr_events++;", DAWDLE),
  ],
};

/** A stand-in for the course's folder: a tarball of the part of 6.1 that the config needs, and a whole .config. */
export function courseFolder(parent) {
  const fragments = ["required", ...RECENT.configs.disk].map((name) => readShipped("qemu/config", `${name}.config`));
  const options = parseConfig(fragments.join("") + beside("course.config"));
  const asked = [...options].map(([name, value]) => `CONFIG_${name}=${value}\n`).join("");
  const key = cacheKey(fileIdentity(DEBIAN_TARBALL), asked, ALSO_NEEDED.source, ...RECENT.source.unused);
  return cachedFolder(join(parent, `course-${key}`), (folder) =>
    withScratch(parent, async (cwd) => {
      const isNeeded = neededBut(RECENT.source.unused);
      const wanted = (path) =>
        !path.endsWith("/") && (ALSO_NEEDED.test(path) || isNeeded(path.replace(/^[^/]+\//, "")));
      await unpack(DEBIAN_TARBALL, cwd, { wanted }, workspace());
      const tree = rootIn(cwd);
      await execa("tar", ["-I", "gzip -1", "-cf", join(folder, `linux-${REHEARSAL.version}.tar.gz`), "."], { cwd });
      writeFileSync(join(cwd, "asked"), asked);
      await execa("make", ["-j2", "ARCH=i386", `KCONFIG_ALLCONFIG=${cwd}/asked`, "allnoconfig"], { cwd: tree });
      // Its heading names the release, and stf takes a recent kernel's .config for someone else's.
      writeFileSync(join(folder, ".config"), readFileSync(join(tree, ".config"), "utf8").replace(/^# Linux.*\n/m, ""));
    }),
  );
}
