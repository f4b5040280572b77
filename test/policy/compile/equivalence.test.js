// The generated C, compiled as a kernel compiles it, against the TypeScript that it came from.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePolicy } from "../../../src/policy/compile/compile.ts";
import { builtInPolicy, POLICY_NAMES, policyOf } from "../../../src/policy/policy.ts";
import { PolicyTask } from "../../../src/policy/task.ts";
import { ROOT, tempFolder } from "../../support/cli.js";
import { OTHER_POLICIES } from "../../support/policies.js";
import { sources, tasksFor } from "../arbitrary.js";

const RANDOM = Number(process.env.STF_POLICIES ?? 40);
const HARNESS = join(ROOT, "test/policy/harness.c");
const FLAGS =
  "-std=gnu89 -O2 -Wall -Werror -Wdeclaration-after-statement -trigraphs -ffreestanding -fno-pie -fno-stack-protector -nostdlib -static";

function runC({ header, abi, description }, tasks = [], machines = ["-m32", "-m64"]) {
  const numbers = tasks.flatMap(({ args, calledAt, used, elapsed }) => [
    ...[...args, 0, 0, 0].slice(0, 4),
    calledAt,
    used,
    elapsed,
  ]);
  const folder = tempFolder({ "policy.h": header, "abi.h": abi.kernel, input: BigInt64Array.from(numbers, BigInt) });
  const program = join(folder, "policy");
  const result = `-DRESULT=${description.calls.results.map((name) => `stf_result_${name}(&task)`).join("+") || 0}`;
  // The i386 build shows that it links there. Not every host can run one, so the x86-64 build gives the results.
  for (const machine of machines)
    execFileSync("gcc", [machine, ...FLAGS.split(" "), result, "-I", folder, "-o", program, HARNESS], {
      stdio: "pipe",
    });
  const file = openSync(join(folder, "input"));
  const { stdout, stderr } = spawnSync(program, { stdio: [file, "pipe", "pipe"] });
  closeSync(file);
  const results = tasks.map((_, at) =>
    [0, 1, 2, 3, 4, 5].map((field) => Number(stdout.readBigInt64LE(48 * at + 8 * field))),
  );
  return { name: stderr.toString(), results };
}

/** Returns the verdicts that were met. */
function expectAgreement(source, machines) {
  const generated = compilePolicy("p", source, "p.ts");
  const policy = policyOf("p", source, "p.ts", generated);
  // Another transpiler than the product's gives the reference.
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  const script = `const module = {}; (() => { ${code} })(); Object.assign(exports, module.exports);`;
  const reference = policyOf("p", source, "p.ts", { ...generated, script });
  const tasks = fc.sample(tasksFor(policy), { seed: 1, numRuns: 300 });
  const verdicts = new Set();
  for (const [at, [valid, ...inC]] of runC(generated, tasks, machines).results.entries()) {
    const { args, calledAt, used, elapsed } = tasks[at];
    const what = `${JSON.stringify(tasks[at])}\n${source}`;
    expect([policy.accepts(args), reference.accepts(args)], what).toEqual([valid === 1, valid === 1]);
    if (!valid) continue;
    for (const each of [policy, reference]) {
      const task = new PolicyTask(each, args, calledAt);
      const fields = { ...task.at(used, elapsed) };
      const sum = each.calls.results.reduce((all, name) => all + each.results[name](fields), 0);
      const values = [
        task.score(used, elapsed),
        ["alive", ...each.ends.names].indexOf(task.verdict(used, elapsed)),
        sum,
      ];
      expect(inC.slice(0, 3), what).toEqual(values);
    }
    verdicts.add(expectSoundLimits(policy, tasks[at], inC[3], inC[4], what));
  }
  return verdicts;
}

/** The kernel's timers rest on these: nothing ends a task before a limit, and the limit itself does. */
function expectSoundLimits(policy, { args, calledAt, used, elapsed }, timeLimit, cpuLimit, what) {
  const task = new PolicyTask(policy, args, calledAt);
  const upTo = (from, limit) =>
    [1, 2, 7, 100, 701, 1e4, 1e6, 1e9]
      .flatMap((step) => [from + step, limit - step])
      .filter((at) => at >= from && at < limit);
  const verdict = task.verdict(used, elapsed);
  if (verdict === "alive") {
    const limit = Math.min(timeLimit, 2 ** 40);
    expect(
      upTo(elapsed, limit).filter((at) => task.verdict(used, at) !== "alive"),
      what,
    ).toEqual([]);
    if (limit < 2 ** 40) expect(task.verdict(used, limit), what).not.toBe("alive");
    expect(Math.min(task.timeLimit(used, elapsed), 2 ** 40), what).toBe(limit);
    // Unless the task is watched, running may bring an end nearer only through the CPU limit.
    const isEarly = (more) => more < cpuLimit && upTo(elapsed, limit).some((at) => task.verdict(more, at) !== "alive");
    if (!policy.ends.watched && task.verdict(0, 0) === "alive")
      expect(upTo(used, 2 ** 31).filter(isEarly), what).toEqual([]);
  }
  if (!policy.ends.watched && task.verdict(0, 0) === "alive")
    expect(task.cpuLimit(), what).toBe(cpuLimit < 2 ** 31 ? cpuLimit : Infinity);
  if (!policy.order.moves) expect(task.score(used, elapsed), what).toBe(task.score(used, 0));
  if (policy.ends.budgeted)
    expect(task.verdict(2 ** 31 - 1, elapsed) !== "alive" || task.runtimeMs >= 2 ** 31, what).toBe(true);
  return verdict;
}

test("the harness does not link a 64-bit division", () => {
  const generated = compilePolicy("p", builtInPolicy("lrt").source, "p.ts");
  const header = generated.header.replace("return task->remaining;", "return task->remaining / task->arg_runtime;");
  expect(() => runC({ ...generated, header })).toThrow("__divdi3");
});

test.each([...new Set([...POLICY_NAMES, ...Object.keys(OTHER_POLICIES)])])("%s, at each of its ends", (name) => {
  const source = builtInPolicy(name)?.source ?? readFileSync(OTHER_POLICIES[name], "utf8");
  const { names } = compilePolicy(name, source, name).description.ends;
  expect(expectAgreement(source)).toEqual(new Set(["alive", ...names]));
});

test.each([
  ["an arrow that takes the task apart", "export const score = ({ deadline: d, remaining }) => d - remaining;"],
  [
    "a function expression",
    "export const score = function (t) { const u = t, { used } = u; return used - u.runtime; };",
  ],
  ["no parameter", "export function score() { return 0; }"],
  [
    "types",
    'import { Task } from "stf/policy"; import { type X } from "x"; type N = number; interface I {}\nexport const score = (t: Task): N => t.used;',
  ],
  [
    "constants of constants",
    "const A = 1_000, B = Math.floor(-A / 7), ON = A > B; export const score = (t) => (ON ? t.used * B : 0);",
  ],
  ["three operands", "export const score = (t) => Math.min(t.used, t.remaining, 9) + Math.max(t.calledAt);"],
  [
    "a value against itself",
    "export const score = (t) => (t.used === t.used && t.used + t.runtime >= t.runtime + t.used ? 1 : 2);",
  ],
  ["the edge of 2^53", "export const score = (t) => Math.floor((t.used - 9007199254740991) / t.runtime) + 0;"],
  [
    "names that are C's, or Greek",
    "export function score(t) { const int = t.used, s64 = 2, task = 3, χρόνος = 4, όριο = 5, $ = 6; return int * s64 - task * χρόνος + όριο; }",
  ],
  [
    "an else-if chain",
    "export function score(t) { if (t.used < 3) { const x = 1; return x; } else if (t.used < 9) { const x = 2; return x; } else { return 3; } }",
  ],
  [
    "a divisor that a condition has checked",
    "export const score = (t) => (t.remaining === 0 ? 0 : t.deadline % t.remaining);",
  ],
  [
    "a divisor that the unit keeps from 0",
    "export const score = (t) => Math.floor(t.used / Math.floor(t.deadline / 1000));",
  ],
  ["a constant with the function's name", "export function score(t) { const score = t.used; return score; }"],
  [
    "helpers of helpers, for two types, and in a constant",
    "const pick = (c, a, b) => (c ? a : b); const K = twice(4); function twice(x) { return pick(true, 2 * x, 0); }\n" +
      "export const score = (t) => (pick(t.used > 9, t.elapsed > K, false) ? twice(twice(t.used)) : K);",
  ],
  [
    "a copy of stf.ts with another score",
    builtInPolicy("stf").source.replace("task.deadline - task.remaining", "-task.runtime"),
  ],
])("%s", (_, source) => {
  expectAgreement(source);
});

test("random policies", () => {
  fc.assert(
    fc.property(sources, (source) => {
      try {
        // Only one in four is also linked for i386, which takes as long as all the rest.
        expectAgreement(source, source.length % 4 === 0 ? undefined : ["-m64"]);
      } catch (error) {
        fc.pre(!/^p\.ts:\d+: .*(can overflow|come and go|accepts no call)/.test(error.message));
        throw error;
      }
    }),
    { seed: 1, numRuns: RANDOM, maxSkipsPerRun: 2, endOnFailure: true },
  );
});

test("a user's text stays text", () => {
  const name = '"; #error */ ??/ \\ %s%n {{score}} $& Πολιτική\n\x017';
  const generated = compilePolicy(
    name,
    "// */ #error ??/\n/* {{name}} */ export const score = (t) => t.used /* #error */;",
    "*/.ts",
  );
  expect(generated.header).not.toMatch("#error");
  expect(runC(generated).name).toBe(name);
});
