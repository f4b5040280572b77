import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePolicy } from "../../../src/policy/compile/compile.ts";
import { refusalOf, resultOrRefusal } from "../../spec/refusal.js";

const compile = (source) => compilePolicy("mine", source, "mine.ts");
const SCORE = "export function score(task) { return task.used; }";

async function expectOnLine2(source, reason) {
  const refusal = await refusalOf(() => compile(source));
  expect(refusal).toMatch(/^mine\.ts:2: .+\n.+$/);
  expect(refusal).toMatch(reason);
}

test.each([
  ["return task.remaining * 0.5;", "0.5 is a float"],
  ["return task.remaining / 2;", "a division gives a float"],
  ["return Math.floor(task.remaining / 2 + 1);", "a division gives a float"],
  ["return Math.round(task.remaining / 2);", "Math.floor, ceil or trunc"],
  ["return Math.sqrt(task.remaining);", "no safe form"],
  ["for (;;) {}", "a loop"],
  ["while (task.used > 0) {} return 1;", "a loop"],
  ["for (const x of [1]) return x;", "a loop"],
  ["return score(task);", '"score" calls itself'],
  ["return task.absoluteDeadline - now;", "Use task.elapsed"],
  ["return task.absoluteDeadline - task.now;", "Use task.elapsed"],
  ["return task.absoluteDeadline - Date.now();", "Use task.elapsed"],
  ["return Math.random();", "would differ between the kernel and the model"],
  ["return task.used > 0 ? 1 : task.runtime % task.used;", '"task.used" can be 0'],
  ["return task.used > 0 ? 1 : true;", "a number or a boolean"],
  ['return "A";', "the result is a char"],
  ["let s = 1; return s;", 'Use "const"'],
  ["return task.runtime * task.remaining;", "can overflow"],
  ["return task.deadline * 10000;", "can overflow"],
  ["return 9007199254740992;", "can overflow"],
  ["return 1e999;", "can overflow"],
  ["return Math.floor(task.deadline / task.remaining);", '"task.remaining" can be 0'],
  ["return task.deadline % (task.runtime - 5);", "can be 0"],
  ["return task.remainig;", 'Did you mean "remaining"'],
  ["return task.constructor;", 'no field "constructor"'],
  ['return task["used"];', "no safe form"],
  ["return Infinity;", '"Infinity" is not a number'],
  ["return task.used >> 1;", "no safe form"],
  ["return task.used ** 2;", "no safe form"],
  ["return 100 << task.used;", "Write x * 8 for x << 3"],
  ["return Math.floor(Math.log2(task.used));", "a logarithm that varies"],
  ["return 1 << 31;", "shifts in 32 bits"],
  ["return 2 ** 53;", "can overflow"],
  ["return 2 ** -1;", "no safe form"],
  ["const weights = [1, 2]; return 1;", "For a table of values"],
  ["return Number.MAX_SAFE_INTEGER;", "a large number"],
  ["return runtime;", "Write task.runtime."],
  ["return score;", "It is a function"],
  ["return Math.floor(task.used / 100 * task.runtime);", "divide last"],
  ["return task.used++;", "no safe form"],
  ["return (task.used = 1);", "no safe form"],
  ["return 1n;", "no safe form"],
  ["return task.used > 1;", "the result is a boolean"],
  ["return task.used || 1;", "is not a condition"],
  ["return task.used + (task.used > 1);", "is not a number"],
  ["console.log(task); return 1;", '"console.log(task);" has no safe form'],
  ["switch (task.used) { default: return 1; }", "no safe form"],
  ["return;", "with a value"],
  ["return task.used +;", "Expression expected"],
  ["const a = Math.abs(1); const Math = 2; return a;", '"Math" cannot be a name'],
  ["const a = 1; { const b = a; const a = 2; return b; }", '"a" is already defined'],
  ["const a = 1, \\u0061 = 2; return a;", '"a" is already defined'],
  ["if (true) const a = 1; return a;", "inside braces"],
  ["const { used = f() } = task; return used;", "this pattern"],
])("%s", (body, reason) => expectOnLine2(`export function score(task) {\n  ${body}\n}`, reason));

test.each([
  ['import { readFileSync } from "node:fs";', 'cannot import code from "node:fs"'],
  ['import "./other.ts";', "cannot import code"],
  ['import all, { Task } from "stf/policy";', "cannot import code"],
  ['import { Math } from "stf/policy";', '"stf/policy" has no "Math"'],
  ['const fs = require("node:fs");', "no safe form"],
  ["process.exit(0);", "holds only"],
  ["let calls = 0;", "a variable"],
  ["declare const WEIGHT = 2;", 'Remove "declare"'],
  ["const exports = 1;", "cannot be a name"],
  ["function f(x) { return g(x); } function g(x) { return f(x); } const A = f(1);", "calls itself"],
  ["const A = half(4); const half = (x) => x;", "no safe form"],
  ["const A = late(); const B = 1; function late() { return B; }", '"B" is not a number'],
  ["const half = (x) => x; const A = half(1, 2);", '"half" takes 1'],
  ["function f(x) { return 1; } function g(x) { const f = f(x); return f; } const A = g(1);", "hides the function"],
  ["const f = (x = 1) => x; const A = f(2);", "no default"],
  ["const TABLE = { a: 1 };", 'no use for the object "TABLE"'],
  ['const order = { first: "greatest" };', 'Put "export"'],
  ["function valid(task) { return true; }", 'Put "export"'],
  ["export function verdikt(task) { return 1; }", 'Did you mean "verdict"'],
  ['export const order = { first: "most" };', "least, greatest"],
  ["export const order = { turn: true };", 'Did you mean "turns"'],
  ["export const order = { turns: 1 };", "true or false"],
  ['export const order = { shareBy: "group" };', "deadline, runtime"],
  ['export const calls = { set: "a b" };', "cannot be the name of a system call"],
  ['export const calls = { set: "get_task_params" };', "two calls are named"],
  ["export const results = { get_task_params: (task) => 1 };", "two calls are named"],
  ["export const results = { x: 1 };", "is not a function"],
  ["export const results = { left: (task) => task.deadline - task.elapsed };", "can be negative"],
  ["export const results = { wait: (t) => t.elapsed - t.used };", /result of wait can be negative.*\n.*at least used/],
  ['export function verdict(t) { if (t.used > 5) return "late"; }', 'return "alive"'],
  ["const early = late; const late = (x) => x;", '"late" is not a number'],
  ["const g = f; function f(x) { return g(x); } const A = f(1);", "calls itself"],
  ["export const results = { a: score, b: score, c: score, d: score, e: score };", "over the limit of 4"],
  ["export const parameters = {};", "1 to 4"],
  ['export const parameters = { a: { unit: "s" } };', "has no type"],
  ['export const parameters = { a: { type: "float" } };', "int, long, char"],
  ['export const parameters = { a: { type: "int", unit: "seconds" } };', '"s" or "ms"'],
  ['export const parameters = { a: { type: "char", unit: "s" } };', "cannot have the unit"],
  ['export const parameters = { used: { type: "int" } };', 'has a "used" already'],
  ['export const parameters = { Start: { type: "int" } };', 'has a "Start" already'],
  ['export const parameters = { a: { type: "int", label: "S" } };', "cannot be a label"],
  ['export const parameters = { a: { type: "int", label: "%s" } };', "cannot be a label"],
  ['export const parameters = { long: { type: "int" } };', "a field of struct d_params"],
  ['export const parameters = { a_b: { type: "int" }, aB: { type: "int" } };', "two parameters"],
  ["export const parameters = { ...other };", "cannot stand in parameters"],
  [
    'export const parameters = { a: { type: "int" } }; export const valid = (t) => t.remaining > 0;',
    'called "runtime"',
  ],
  ['export const parameters = { a: { type: "char" } }; export const valid = (t) => t.a > 64;', "charCodeAt"],
  ['export const parameters = { a: { type: "char" } }; export const valid = (t) => t.a === "Α";', "ASCII"],
  ["export const valid = (task) => task.used === 0;", "before the task has joined"],
  ["export const valid = (task) => task.deadline > 0 && task.deadline < 60;", "accepts no call at all"],
  ['export const verdict = (task) => "Too Late";', "small letters"],
  ['export const verdict = (task) => "exited";', "an outcome of its own"],
  ["export const verdict = (task) => task.used > 5;", 'Return "alive"'],
  [
    'export const verdict = (t) => (t.elapsed === 100 ? "late" : "alive");',
    '"t.elapsed === 100" could make an end come and go',
  ],
  ['export const verdict = (t) => (t.elapsed % 10 > 5 ? "late" : "alive");', '"t.elapsed % 10" could make'],
  ['export const verdict = (t) => (t.elapsed > 5 && t.elapsed < 9 ? "late" : "alive");', "from both sides"],
  ['export const verdict = (t) => (Math.abs(t.elapsed - 50) < 3 ? "late" : "alive");', "come and go"],
  ["export function other(task) { return 1; }", 'no use for "other"'],
])("%s", (line, reason) => expectOnLine2(`\n${line}\n${SCORE}`, reason));

test.each([
  ["export default function score(task) { return 1; }", 'Remove "default"'],
  ["function score(task) { return 1; }", 'Put "export"'],
  ["export async function score(task) { return 1; }", "cannot wait"],
  ["export const score = async (task) => 1;", "cannot wait"],
  ["export function* score(task) { return 1; }", "cannot wait"],
  ["export function score(task, now) { return 1; }", "no second parameter"],
  ["export function score(task = f()) { return 1; }", "the parameter is the task"],
  ["export function score(this: Task) { return this.used; }", "cannot be a name"],
  ["export const score = function Math(t) { return Math.abs(1); };", "cannot be a name"],
  ["export function score(task) { if (task.used > 0) return 1; }", "can end without a result"],
  [`const score = 1; ${SCORE}`, '"score" is already defined'],
])("%s", (line, reason) => expectOnLine2(`\n${line}`, reason));

test.each([
  ["an empty file", " \n", "mine.ts:1: the file is empty"],
  ["no score", "const A = 1;", 'mine.ts:1: the policy exports no function "score"'],
  ["a huge file", `${"/".repeat(70_000)}\n${SCORE}`, "over the limit of 65536 characters"],
  ["endless brackets", `const A = ${"(".repeat(20_000)}1${")".repeat(20_000)};`, "nested too deeply"],
  [
    "helpers that double the work",
    `const f0 = (x) => x; ${Array.from({ length: 30 }, (_, n) => `const f${n + 1} = (x) => f${n}(x) - f${n}(x);`).join("")}
    export const score = (task) => f30(task.used % 2);`,
    "too much work",
  ],
])("%s", async (_, source, reason) => expect(await refusalOf(() => compile(source))).toMatch(reason));

test("a damaged policy is refused with its line, or else runs in the model", () => {
  const words =
    "const K = 2 ; export function score ( task ) { const a = task . used ; if ( a > K ) return Math . max ( a , 1 ) ; return - a % K ; }".split(
      " ",
    );
  const pieces = fc.constantFrom(
    ...words,
    "",
    "",
    "\n",
    "export",
    "declare",
    "async",
    "?",
    "!",
    "010",
    "...",
    "@x",
    "<T>",
    "/*",
    ": any",
  );
  const edits = fc.array(fc.tuple(fc.nat(words.length), fc.nat(1), pieces), { minLength: 1, maxLength: 2 });
  return fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const source = changes.reduce((each, change) => each.toSpliced(...change), words).join(" ");
      const generated = await resultOrRefusal(() => compile(source), /^mine\.ts:[1-9]\d*: /);
      if (!generated) return;
      const exports = {};
      new Function("exports", generated.script)(exports);
      for (const used of [0, 5]) expect(Number.isInteger(exports.score({ used })), source).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});
