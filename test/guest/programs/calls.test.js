import { join } from "node:path";
import { expect, test } from "vitest";
import { callsIn, mapCalls } from "../../../src/guest/programs/calls.ts";
import { readProgram, readsInput } from "../../../src/guest/programs/source.ts";
import { tempFolder } from "../../support/cli.js";
import { PROGRAMS } from "../students.js";

const RECENT = { set: 451, get: 452 };
const pair = (calls) => calls && `${calls.set}/${calls.get}`;
const read = (files) => readProgram([join(tempFolder(files), "p.c")]);

test.each(Object.entries(PROGRAMS))("finds the numbers of a program with %s", (_, [files, numbers]) => {
  expect(pair(callsIn(read(files).code, RECENT))).toBe(numbers);
});

test.each([
  ["syscall(342, &p);", "341/342"],
  ["syscall(342, max(1, d), t);", "342/343"],
  ["syscall(341, 42); syscall(342, d, t); syscall(343, NULL);", "342/343"],
  ["syscall(341, &p); syscall(342, d, t);", "342/341"],
  ["enum { A = 342, B = 343 }; syscall(A, d, t); syscall((long)B, p);", "342/343"],
  ["syscall(451, d, t);", "451/452"],
  ['/* syscall(342, d, t) */ puts("syscall(343, d, t)"); syscall(341, d, t);', "341/342"],
  ["int n = 342; syscall(20);", undefined],
])("reads %s as %s", (text, numbers) => {
  expect(pair(callsIn(read({ "p.c": text }).code, RECENT))).toBe(numbers);
});

test("--calls settles a doubt, and with --bzimage nothing else", () => {
  const [doubtful, plain] = ["syscall(341, d, t); syscall(342, d, t);", "syscall(341, d, t);"];
  const given = { set: 342, get: 343 };
  expect(() => mapCalls(doubtful, RECENT, {})).toThrow("set_task_params is call 341 or 342");
  expect(mapCalls(doubtful, RECENT, { given }).told).toContain(
    "--calls gives 342/343, mapped to this kernel's 451/452",
  );
  expect(mapCalls(plain, RECENT, { given }).used).toEqual(given);
  expect(mapCalls(doubtful, given, { given, givenIsKernels: true }).used).toEqual(given);
  expect(mapCalls(plain, given, { given, givenIsKernels: true }).told).toContain(
    "the program uses 341/342, mapped to this kernel's 342/343",
  );
});

test("standard input is taken only for a program that reads it", () => {
  const reads = (text) => readsInput(read({ "p.c": text }));
  expect(['scanf("%d", &n);', "fgets(s, 9, stdin);", "read(0, s, 9);"].map(reads)).toEqual([true, true, true]);
  expect(['sscanf(s, "%d", &n);', "read(fd, s, 9);", "/* scanf */"].map(reads)).toEqual([false, false, false]);
});
