// Driven with a stand-in tree. No kernel is built here.
import { join } from "node:path";
import { expect, it } from "vitest";
import { expectRefusal, stf, tempFolder } from "../../support/cli.js";
import { smallTree } from "../../support/small-tree.js";
import { standInCourse, standInGcc, standInTree } from "../stand-in.js";

const course = standInCourse(standInTree().files);
const gcc = (first = "") => ["--toolchain", standInGcc(join(tempFolder(), "gcc"), "4.9.2", first)];
const BAD_GCC = 'case "$*" in *own.h*) echo "own.h:1:1: error: no such keyword"; exit 1;; esac';

it.each([
  [
    "stf's fault: kernel/sched.o compiles without the patch",
    "#if PATCHED\n#error here\n#endif\n",
    ["--course", course],
  ],
  ["your tree's fault: kernel/sched.o fails without the patch too", "#error here\n", ["--course", course]],
  [
    "the compiler's fault: gcc 4.9.2 fails on kernel/sched.o in the untouched",
    "",
    ["--course", course, ...gcc(BAD_GCC)],
  ],
  ["your tree's fault: kernel/sched.o needs a header", '#include "gone.h"\n', ["--course", course]],
  ["not stf's fault", "#error here\n", ["--course", tempFolder(), ...gcc()]],
])("says, before the long build, that it is %s", async (finding, header, flags) => {
  const { files, journal } = standInTree(smallTree({ "kernel/own.h": header }));
  const result = await stf(["build", "--jobs", "1", "--work", tempFolder(), "--source", tempFolder(files), ...flags]);
  expectRefusal(result, /own\.h:\d+:\d+: (fatal )?error/, `This is ${finding}`);
  expect(journal().map(({ goal }) => goal)).not.toContain("bzImage");
});

it("blames the compiler when the course's own tarball fails unpatched", async () => {
  expectRefusal(
    await stf(["build", "--work", tempFolder(), "--course", course, ...gcc(BAD_GCC)]),
    "the compiler's fault",
  );
});
