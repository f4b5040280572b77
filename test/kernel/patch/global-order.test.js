// Which kernels get the global order, and what is said of the others.
import { expect, test } from "vitest";
import { checkCpus } from "../../../src/commands/steps/guest.ts";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import { planPatch } from "../../../src/kernel/patch/plan.ts";
import { smallTree } from "../../support/small-tree.js";
import { OLD } from "../../support/workspace.js";
import { folderOf, generated, plan } from "../planning.js";

const globalFiles = ({ whole }) => whole.filter((path) => path.includes("global"));

test("the course's kernel gets none of its files, and the other two get the same ones", () => {
  const [first, second] = ["6.1", "6.12"].map((name) =>
    planPatch(folderOf({}), { kernel: kernelNamed(name), generated, student: {} }),
  );
  expect(globalFiles(plan(smallTree()))).toEqual([]);
  expect(globalFiles(first)).toContain("kernel/stf/global/choose.c");
  for (const path of globalFiles(first)) expect(second.files.get(path)).toBe(first.files.get(path));
});

test("the course's kernel is not judged on several CPUs, and the error names those that are", () => {
  expect(() => checkCpus(1, OLD)).not.toThrow();
  expect(() => checkCpus(2, OLD)).toThrow(
    expect.objectContaining({ fix: "Give --kernel 6.1 or --kernel 6.12, or --cpus 1." }),
  );
});
