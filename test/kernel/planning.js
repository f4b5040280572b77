import { compiledPolicy } from "../../src/commands/steps/build.ts";
import { bytesOf } from "../../src/kernel/patch/draft.ts";
import { planPatch } from "../../src/kernel/patch/plan.ts";
import { tempFolder } from "../support/cli.js";
import { mapTexts } from "../support/small-tree.js";
import { OLD } from "../support/workspace.js";

export const { generated } = await compiledPolicy("stf", tempFolder());

/** Writes a tree whose texts have a character for each byte. */
export function folderOf(tree) {
  return tempFolder(mapTexts(tree, bytesOf));
}

/** The plan for a small tree, and the tree as it would then be. */
export function plan(
  tree,
  { student = {}, policy = generated, hostFixes = OLD.hostFixes.filter(({ probe }) => probe) } = {},
) {
  const result = planPatch(folderOf(tree), { kernel: OLD, generated: policy, student, hostFixes });
  return { ...result, patched: withChanges(tree, result.changes) };
}

export function withChanges(tree, changes) {
  return { ...tree, ...Object.fromEntries([...changes].map(([file, { after }]) => [file, after])) };
}
