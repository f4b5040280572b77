import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { shipped } from "../../../src/host/package.ts";
import { includesOf } from "../../../src/kernel/build/short-cuts.ts";

test("the adapter's precompiled header holds what it always includes, and none of the core", () => {
  const files = {
    "kernel/sched/stf.c": '#include <linux/a.h>\n#include "sched.h"\n#include "../stf/core.c"\n',
    "kernel/sched/sched.h": "#include <linux/patched.h>\n",
    "kernel/stf/core.c":
      '#ifdef X\n#if Y\n#endif\n#include <linux/maybe.h>\n#endif\n#include <linux/b.h>\n#include "same.c"\n',
  };
  const changes = new Map(Object.entries(files).map(([file, after]) => [file, { after }]));
  expect(includesOf("kernel/sched/stf.c", changes, "/t")).toEqual([
    "#include <linux/a.h>",
    '#include "/t/kernel/sched/sched.h"',
    "#include <linux/b.h>",
  ]);
});

test.each([
  ["#include <linux/a.h>\n#define LIMIT 3\nint x;\n#include <linux/late.h>\n", true],
  ['#define pr_fmt(f) "x: " f\n#include <linux/a.h>\n#define N 1\n#include <trace/events/x.h>\n', true],
  ["#define DEBUG\n#include <linux/a.h>\n", false],
  ['#include <linux/a.h>\n# undef CONFIG_X\n#include "own.h"\n', false],
])("the common headers suit %j: %s", (input, suits) => {
  expect(spawnSync("awk", ["-f", shipped("templates/kbuild/suits.awk")], { input }).status).toBe(suits ? 0 : 1);
});
