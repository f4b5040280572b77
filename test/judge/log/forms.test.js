// Logs as people save them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { resultOrRefusal } from "../../spec/refusal.js";
import { dmesgOf, HANDOUT, linesOf, SCENARIOS, statusesOf, verdictsOf } from "../logs.js";

const DMESG = dmesgOf(HANDOUT);
const eachLine = (log, change) => linesOf(log).map(change).join("\n");
const essence = (verdicts) => verdicts.map(({ kind, status, kernel, checks }) => ({ kind, status, kernel, checks }));

test("real runs pass", async () => {
  expect(await statusesOf(HANDOUT + SCENARIOS)).toEqual(Array(8).fill("passed"));
  expect(await statusesOf(DMESG)).toEqual(["passed"]);
});

const FORMS = [
  ["timestamps", (line) => `[   12.345678] ${line}`],
  ["dates", (line) => `[Παρ Δεκ 18 10:00:00 2026] ${line}`],
  ["/var/log/messages", (line) => `Dec 18 10:00:00 hy345 kernel: [   12.345678] ${line}#015`],
  ["a CI job's margin", (line) => `2026-12-18T10:00:00.1234567Z ${line}`],
  ["indentation and trailing spaces", (line) => `    ${line}  `],
  ["dmesg --color", (line) => `\x1b[32m[   12.345678] \x1b[0m${line.replace("stf: ", "\x1b[33mstf: \x1b[0m")}`],
  ["grep --color", (line) => line.replace("stf", "\x1b[01;31m\x1b[Kstf\x1b[m\x1b[K")],
  ["tput", (line) => `\x1b]0;a title\x07\x1b[1m${line}\x1b(B\x1b[m`],
  ["cat -v", (line) => `^[[33m${line}^[[0m^M`],
  ["no-break spaces", (line) => line.replaceAll(" ", "\u00a0")],
  ["other lines mixed in", (line) => `$ dmesg | grep 'stf: #'\n${line}\n\nsshd[9]: guest: no such user`],
];

test.each([
  ...FORMS,
  ["/dev/kmsg", (line) => `7,512,12345678,-;${line}`],
  ["each line twice", (line) => `${line}\n[ 1.0] ${line}`],
  ["a program called guest", (line) => `guest: hello\n${line}`],
])("dmesg with %s gives the clean verdict", async (_, change) => {
  expect(essence(await verdictsOf(eachLine(DMESG, change)))).toEqual(essence(await verdictsOf(DMESG)));
});

test.each(FORMS)("run.log with %s keeps both witnesses", async (_, change) => {
  expect(essence(await verdictsOf(eachLine(HANDOUT, change)))).toEqual(essence(await verdictsOf(HANDOUT)));
});

test("a console on which dmesg was typed in mid-run gives the clean verdict", async () => {
  const lines = linesOf(DMESG);
  const log = [...lines.slice(0, 20), "$ dmesg", ...lines].join("\n");
  expect(essence(await verdictsOf(log))).toEqual(essence(await verdictsOf(DMESG)));
});

test("runs that were joined with cat keep their byte-order marks", async () => {
  expect(await statusesOf(`${HANDOUT}\ufeff${HANDOUT}`)).toEqual(["passed", "passed"]);
});

test("any damage gives verdicts, or a refusal with its line", () => {
  const pieces = fc.oneof(
    fc.constantFrom("", "\n", "-", "0", "9999", "9".repeat(9), "9".repeat(400), '"'),
    fc.string(),
  );
  const edits = fc.array(fc.tuple(fc.double({ min: 0, max: 1, noNaN: true }), fc.nat(3), pieces), { maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(HANDOUT, DMESG), edits, fc.nat(5000), async (whole, changes, shift) => {
      const log = changes.reduce((text, [share, cut, piece]) => {
        const at = Math.floor(share * 5000 + shift) % text.length;
        return text.slice(0, at) + piece + text.slice(at + cut);
      }, whole);
      const verdicts = await resultOrRefusal(() => verdictsOf(log), /^log:\d+: /);
      for (const { status, cause, findings } of verdicts ?? [])
        expect(status === "passed").toBe(!cause && findings.length === 0);
    }),
    { seed: 1, numRuns: 500 },
  );
});
