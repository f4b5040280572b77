// A student's Assignment 3 has the same two calls, which only store their arguments. Ours take
// their place, at their numbers. The rest of the student's work stays as it is.
import { basename, dirname } from "node:path";
import type { Calls } from "../spec/job.ts";
import { bareCode, replaceSpans, withoutComments } from "./c-source.ts";
import { addToTable } from "./call-table.ts";
import type { CallTable } from "./description.ts";
import type { Draft } from "./draft.ts";
import { findCalls, type StudentCall } from "./student-calls.ts";
import { studentFiles } from "./student-files.ts";
import { warnOfLayout, warnOfOwnScheduler } from "./warnings.ts";

const OURS = "kernel/stf/calls.c";
const MAKEFILE = "kernel/Makefile";

export function adoptAssignment3(draft: Draft, table: CallTable): { calls: Calls; hasParamsStruct: boolean } {
  let hasParamsStruct = false;
  for (const file of studentFiles(draft)) {
    const text = draft.read(file) ?? "";
    if (!/et_task_param|d_params/.test(text)) continue;
    const code = bareCode(text);
    const fields = file.endsWith(".h") ? /\bstruct\s+d_params\s*\{([^}]*)/.exec(code)?.[1] : undefined;
    if (fields !== undefined) {
      hasParamsStruct = true;
      warnOfLayout(draft, file, fields);
    }
    const found = findCalls(file, code);
    if (found.length === 0) continue;
    const rest = replaceSpans(code, found, () => "");
    if (standsAlone(draft, file, rest)) stopBuilding(draft, file, found);
    else cut(draft, file, found);
  }
  const calls = addToTable(draft, table);
  warnOfOwnScheduler(draft, table.schedulerFiles);
  return { calls, hasParamsStruct };
}

/**
 * Whether the file is an object of kernel/ that holds nothing but the calls. A folder of the
 * student's own must keep its objects: kbuild makes no built-in.o for an empty one, and the link fails.
 */
function standsAlone(draft: Draft, file: string, rest: string): boolean {
  if (dirname(file) !== "kernel" || !file.endsWith(".c") || draft.read(MAKEFILE) === undefined) return false;
  if (/[^\s;]/.test(rest.replace(/^[ \t]*#.*/gm, ""))) return false;
  const inclusion = new RegExp(String.raw`#\s*include\s*"(?:[^"]*/)?${escaped(basename(file))}"`);
  return !draft.list("kernel", ".c").some((other) => {
    const text = draft.read(other) ?? "";
    return inclusion.test(text) && inclusion.test(withoutComments(text));
  });
}

function stopBuilding(draft: Draft, file: string, found: StudentCall[]): void {
  const rules = draft.read(MAKEFILE) ?? "";
  const object = escaped(basename(file).replace(/c$/, "o"));
  const ownLine = new RegExp(String.raw`^[ \t]*obj-y[ \t]*\+=[ \t]*${object}[ \t]*(#.*)?(\r?\n|(?![^]))`, "gm");
  const inList = new RegExp(String.raw`(?:[ \t]|(?<=^|=))${object}(?![\w.-])(?<!#.*)`, "gm");
  const without = rules.replace(ownLine, "").replace(inList, "");
  if (without === rules) return;
  draft.write(MAKEFILE, without);
  draft.replaced.push(`${file} is kept but no longer built: ${OURS} replaces its ${namesOf(found)}`);
}

function cut(draft: Draft, file: string, found: StudentCall[]): void {
  draft.write(
    file,
    replaceSpans(draft.read(file) ?? "", found, () => `/* Replaced by ${OURS}. */`),
  );
  const kind = found.some(({ kind }) => kind === "definition") ? "definition" : found[0]?.kind;
  draft.replaced.push(`${file}: the ${kind} of ${namesOf(found)} gave way to ${OURS}`);
}

function namesOf(found: StudentCall[]): string {
  return [...new Set(found.map(({ name }) => name))].join(" and ");
}

function escaped(name: string): string {
  return name.replace(/\W/g, "\\$&");
}
