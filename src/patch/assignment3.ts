// A student's Assignment 3 has the same two calls, which only store their arguments. Ours take
// their place, at their numbers. The rest of the student's work stays as it is.
import { basename, dirname } from "node:path";
import type { Calls } from "../source/kernels.ts";
import { UserError } from "../support/errors.ts";
import { bareCode, closeOf, replaceSpans, type Span } from "./c-source.ts";
import { addToTable } from "./call-table.ts";
import type { Draft } from "./draft.ts";

const HEADER_FOLDERS = ["include", "include/linux", "include/asm-generic", "arch/x86/include/asm"];
const STOCK_FOLDERS =
  /^(\..*|arch|block|crypto|Documentation|drivers|firmware|fs|include|init|ipc|lib|mm|net|samples|scripts|security|sound|tools|usr|virt|kernel\/stf)$/;
const CALL =
  /(?:(?:extern|asmlinkage|long|int|unsigned|void)\s+)+(?<name>sys_\w*[sg]et_task_params\w*)\s*\((?<list>[^()]*)\)\s*(?<next>[;{])|SYSCALL_DEFINE\d\s*\(\s*(?<short>\w*[sg]et_task_params\w*)\s*,?(?<pairs>[^()]*)\)\s*\{/g;

interface Found extends Span {
  name: string;
  defined: boolean;
}

export function adoptAssignment3(draft: Draft): { calls: Calls; hasParamsStruct: boolean } {
  const ownFolders = [...draft.folders(""), ...draft.folders("kernel"), "arch/x86/kernel"].filter(
    (folder) => !STOCK_FOLDERS.test(folder),
  );
  const files = [
    ...[...HEADER_FOLDERS, ...ownFolders].flatMap((folder) => draft.list(folder, ".h")),
    ...ownFolders.flatMap((folder) => draft.list(folder, ".c")),
  ];
  let hasParamsStruct = false;
  for (const file of files) {
    const text = draft.read(file) ?? "";
    if (!text.includes("_params")) continue;
    const code = bareCode(text);
    hasParamsStruct ||= file.endsWith(".h") && /\bstruct\s+d_params\s*\{/.test(code);
    const found = findCalls(file, code);
    if (found.length > 0) retire(draft, file, text, found);
  }
  return { calls: addToTable(draft), hasParamsStruct };
}

function findCalls(file: string, code: string): Found[] {
  return [...code.matchAll(CALL)].map((match) => {
    const { name: whole, short, list, pairs = "", next = "{" } = match.groups ?? {};
    const name = whole ?? `sys_${short}`;
    const parameters = (list ?? pairs.replace(/([^,]*),([^,]*)/g, "$1$2")).trim().replace(/\s+/g, " ");
    const isOurs = parameters.split(",").length === 2 && !/\bchar\b|\*/.test(parameters);
    if (name.includes("set_task") && parameters && !isOurs) {
      throw new UserError(
        `${file} has ${name}(${parameters}), which is another year's Assignment 3`,
        "This policy needs set_task_params(int deadline, int estimated_runtime). Give --source a clean tree, or one with the 2022 Assignment 3.",
      );
    }
    const end = match.index + match[0].length;
    return { name, defined: next === "{", from: match.index, to: next === "{" ? closeOf(code, end - 1) : end };
  });
}

/** A file that holds nothing but the calls is kept whole, and no longer built. From any other they are cut. */
function retire(draft: Draft, file: string, text: string, found: Found[]): void {
  const names = [...new Set(found.map(({ name }) => name))].join(" and ");
  const rest = bareCode(replaceSpans(text, found, () => "")).replace(/^[ \t]*#.*/gm, "");
  const makefile = `${dirname(file)}/Makefile`;
  const rules = draft.read(makefile);
  if (file.endsWith(".c") && !/[^\s;]/.test(rest) && rules !== undefined) {
    const without = withoutObject(rules, basename(file).replace(/c$/, "o"));
    if (without === rules) return;
    draft.write(makefile, without);
    draft.replaced.push(`${file} is kept but no longer built: kernel/stf/calls.c replaces its ${names}`);
    return;
  }
  draft.write(
    file,
    replaceSpans(text, found, () => "/* Replaced by kernel/stf/calls.c. */"),
  );
  draft.replaced.push(
    `${file}: the ${found.some(({ defined }) => defined) ? "definition" : "prototype"} of ${names} gave way to kernel/stf/calls.c`,
  );
}

function withoutObject(rules: string, object: string): string {
  const word = object.replace(/[^\w]/g, "\\$&");
  const ownLine = new RegExp(`^[ \\t]*obj-y[ \\t]*\\+=[ \\t]*${word}[ \\t]*(#.*)?(\\r?\\n|(?![^]))`, "gm");
  return rules
    .replace(ownLine, "")
    .replace(new RegExp(`[ \\t]${word}(?![\\w.-])|(?<=^|=)${word}(?![\\w.-])`, "gm"), "");
}
