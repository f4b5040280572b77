// The generated C, compiled as a kernel compiles it, against the TypeScript that it came from.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { verdict } from "../../policies/stf.ts";
import { compilePolicy } from "../../src/policy/compile.ts";
import { builtInPolicy, POLICY_NAMES } from "../../src/policy/policy.ts";
import { ROOT, tempFolder } from "../support/cli.js";
import { sources, tasks } from "./arbitrary.js";

const TASKS = fc.sample(tasks, { seed: 1, numRuns: 400 });
const VERDICTS = ["alive", "runtime-exhausted", "deadline-missed"];
const HARNESS = join(ROOT, "test/policy/harness.c");
const FLAGS =
  "-std=gnu89 -O2 -Wall -Werror -Wdeclaration-after-statement -trigraphs -ffreestanding -fno-pie -fno-stack-protector -nostdlib -static";

function runC({ header, abi }) {
  const input = BigInt64Array.from(TASKS.flatMap(Object.values), BigInt);
  const folder = tempFolder({ "policy.h": header, "abi.h": abi.kernel, input });
  const program = join(folder, "policy");
  // The i386 build shows that it links there. Not every host can run one, so the x86-64 build gives the results.
  for (const machine of ["-m32", "-m64"])
    execFileSync("gcc", [machine, ...FLAGS.split(" "), "-I", folder, "-o", program, HARNESS], { stdio: "pipe" });
  const file = openSync(join(folder, "input"));
  const { stdout, stderr } = spawnSync(program, { stdio: [file, "pipe", "pipe"] });
  closeSync(file);
  const results = TASKS.map(
    (_, at) => `${stdout.readBigInt64LE(16 * at)} ${VERDICTS[stdout.readBigInt64LE(16 * at + 8)]}`,
  );
  return { name: stderr.toString(), results };
}

function expectAgreement(source) {
  const generated = compilePolicy("p", source, "p.ts");
  // Another transpiler than the product's gives the reference.
  const module = {};
  new Function("module", transformSync(source, { loader: "ts", format: "cjs" }).code)(module);
  const inModel = {};
  new Function("exports", generated.script)(inModel);
  const [expected, modelled] = [module.exports, inModel].map(({ score }) =>
    TASKS.map((task) => `${BigInt(score(task))} ${verdict(task)}`),
  );
  expect(runC(generated).results).toEqual(expected);
  expect(modelled).toEqual(expected);
}

test("the tasks meet every verdict", () => expect(new Set(TASKS.map(verdict))).toEqual(new Set(VERDICTS)));

test("the harness does not link a 64-bit division", () => {
  const generated = compilePolicy("p", builtInPolicy("lrt").source, "p.ts");
  const header = generated.header.replace("return task->remaining;", "return task->remaining / task->runtime;");
  expect(() => runC({ ...generated, header })).toThrow("__divdi3");
});

test.each(POLICY_NAMES)("%s", (name) => expectAgreement(builtInPolicy(name).source));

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
    "a copy of stf.ts with another score",
    builtInPolicy("stf").source.replace("task.deadline - task.remaining", "-task.runtime"),
  ],
])("%s", (_, source) => expectAgreement(source));

test("random policies", () => {
  fc.assert(
    fc.property(sources, (source) => {
      try {
        expectAgreement(source);
      } catch (error) {
        fc.pre(!/can overflow/.test(error.message));
        throw error;
      }
    }),
    { seed: 1, numRuns: 60, maxSkipsPerRun: 1 },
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
