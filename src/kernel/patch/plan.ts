import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { fillTemplate, readShipped, shipped } from "../../host/package.ts";
import type { Generated } from "../../policy/compile/compile.ts";
import { cString } from "../../policy/emit/c-text.ts";
import type { Calls } from "../../spec/job.ts";
import { adoptAssignment3, isOurs, PARAMS_HEADER } from "../assignment3/assignment3.ts";
import { applyHostFixes } from "../build/host-fixes.ts";
import type { HostFix, Kernel } from "../description.ts";
import { type Changes, Draft } from "./draft.ts";
import type { Edit, EditResult } from "./edit.ts";
import { type Student, signature } from "./student.ts";

/** `replaced` and `warnings` tell what became of the user's own Assignment 3. */
export interface Plan extends Pick<Draft, "replaced" | "warnings"> {
  edits: EditResult[];
  changes: Changes;
  /** The patch's files, with those that an earlier run has already put in the tree. */
  files: Map<string, string>;
  /** Those of them that stf writes whole. */
  whole: string[];
  calls: Calls;
  /** The fixes for today's host tools that this tree needed. */
  hostFixes: string[];
}

export interface Ingredients {
  kernel: Kernel;
  generated: Generated;
  student: Student;
  /** Those that this machine's tools are known to need. */
  hostFixes?: HostFix[];
  /** Those that this build needs beside the policy's. */
  moreEdits?: Edit[];
}

/** Works out the whole patch. Nothing is written. */
export function planPatch(root: string, ingredients: Ingredients): Plan {
  const { kernel, generated, student, hostFixes: fixes = [], moreEdits = [] } = ingredients;
  const draft = new Draft(root);
  const { calls, hasParamsStruct } = kernel.callTable
    ? adoptAssignment3(draft, kernel.callTable, generated.description)
    : { calls: kernel.calls, hasParamsStruct: false };
  for (const edit of [...kernel.edits, ...moreEdits]) draft.apply(edit);
  const hostFixes = applyHostFixes(draft, fixes);

  const { shared } = kernel.adapter;
  const files = {
    ...coreFiles(""),
    ...(kernel.configs.smp && coreFiles("global")),
    ...(shared && { [`kernel/stf/${basename(shared)}`]: readShipped("templates", shared) }),
    [kernel.adapter.path]: readShipped("templates", kernel.adapter.template),
    "include/linux/stf_abi.h": generated.abi.kernel,
    "kernel/stf/policy.h": generated.header,
    "kernel/stf/entries.c": kernel.callTable ? generated.entries.named : generated.entries.fixed,
    "kernel/stf/student.h": fillTemplate("generated/student.h", { signature: cString(signature(student)) }),
  } as Record<string, string>;
  for (const [path, text] of Object.entries(files)) {
    const theirs = draft.read(path);
    if (theirs !== undefined && !theirs.includes("SPDX-License-Identifier")) {
      throw new UserError(
        `the tree already has a ${path} of its own`,
        "Start from your Assignment 3 tree, or move that file away.",
      );
    }
    draft.write(path, Buffer.from(text).toString("latin1"));
  }
  if (!hasParamsStruct && isOurs(draft.read(PARAMS_HEADER))) draft.write(PARAMS_HEADER, generated.abi.params);
  return planOf(draft, calls, hostFixes, Object.keys(files));
}

/** The files of one folder of the core, by their places in the kernel's tree. */
function coreFiles(folder: string): Record<string, string> {
  const names = readdirSync(shipped("templates/core", folder)).filter((name) => /\.[ch]$/.test(name));
  const place = (name: string): string =>
    join(name.startsWith("sched_") ? "include/linux" : `kernel/stf/${folder}`, name);
  return Object.fromEntries(names.map((name) => [place(name), readShipped("templates/core", folder, name)]));
}

/** For a tree that is built as it is. Only what today's tools and QEMU need is changed, and only in the build's copy. */
export function planAsIs(root: string, calls: Calls, fixes: HostFix[], moreEdits: Edit[] = []): Plan {
  const draft = new Draft(root);
  for (const edit of moreEdits) draft.apply(edit);
  return planOf(draft, calls, applyHostFixes(draft, fixes), []);
}

function planOf(draft: Draft, calls: Calls, fixes: HostFix[], whole: string[]): Plan {
  const { results: edits, written: files, replaced, warnings } = draft;
  const hostFixes = fixes.map(({ file, why }) => `${file}: ${why}`);
  return { edits, changes: draft.changes(), files, whole, calls, replaced, warnings, hostFixes };
}

const TROUBLE = {
  "missing-file": "the file is missing",
  "no-match": "no line matches",
  ambiguous: "more than one line matches",
};

export function describeEdit({ file, status, anchor }: EditResult): string {
  if (status === "ok") return file;
  return `${file}: ${TROUBLE[status]}${status === "missing-file" || !anchor ? "" : ` "${anchor}"`}`;
}

export function assertApplies({ edits }: Plan, kernel: Kernel): void {
  const failed = new Set(edits.filter(({ status }) => status !== "ok").map(describeEdit));
  if (failed.size === 0) return;
  const cause = `the patch does not fit this tree, so nothing was written:\n${[...failed].map((line) => `    ${line}`).join("\n")}`;
  throw new UserError(
    cause,
    edits.some(({ status }) => status === "missing-file")
      ? `Give --source a whole Linux ${kernel.version} tree. If these are only the files that you changed, copy each to its place in a clean tree first.`
      : `Restore those lines as they are in a clean Linux ${kernel.version}, or give --source a clean tree.`,
  );
}
