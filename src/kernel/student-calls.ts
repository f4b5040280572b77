// Finding a student's own two calls in a C file.
import { UserError } from "../host/errors.ts";
import { closeOf, type Span } from "./c-source.ts";

export interface StudentCall extends Span {
  name: string;
  kind: "definition" | "prototype" | "export";
}

/** Hand-ins add prefixes and suffixes, and some drop the last "s". */
const NAME = String.raw`\w*[sg]et_task_param\w*`;
const TYPE = String.raw`(?:(?:extern|long|int|unsigned|void)\s+)*asmlinkage\s+(?:\w+\s+)*|(?:(?:extern|long|int|unsigned|void)\s+)+`;
const FORMS = new RegExp(
  [
    // x86 never includes asm-generic/syscalls.h, so a prototype there may lack its semicolon.
    String.raw`\b(?<type>${TYPE})(?<whole>${NAME})\s*\((?<list>[^()]*)\)(?:\s*[;{]|(?=\s*#))`,
    String.raw`\bSYSCALL_DEFINE\d\s*\(\s*(?<short>${NAME})\s*,?(?<pairs>[^()]*)\)\s*\{`,
    String.raw`\bEXPORT_SYMBOL\w*\s*\(\s*(?<exported>sys_${NAME})\s*\)(?:\s*;)?`,
  ].join("|"),
  "g",
);

/** `code` has neither comments nor literals. Another year's calls of the same name are refused. */
export function findCalls(file: string, code: string): StudentCall[] {
  return [...code.matchAll(FORMS)].flatMap((match): StudentCall[] => {
    const { type, whole, list, short, pairs = "", exported } = match.groups ?? {};
    const name = whole ?? exported ?? `sys_${short}`;
    // Anything else is a helper, or a test program's wrapper.
    if (!name.startsWith("sys_") && !type?.includes("asmlinkage")) return [];
    if (name.includes("set_task")) checkSetter(file, name, list ?? pairs.replace(/([^,]*),([^,]*,?)/g, "$1 $2"));
    const [from, to] = [match.index, match.index + match[0].length];
    if (match[0].endsWith("{")) return [{ name, kind: "definition", from, to: closeOf(code, to - 1) }];
    return [{ name, kind: exported ? "export" : "prototype", from, to }];
  });
}

function checkSetter(file: string, name: string, list: string): void {
  const parameters = list.trim().replace(/\s+/g, " ");
  if (!parameters || (parameters.split(",").length === 2 && !/\bchar\b|\*/.test(parameters))) return;
  throw new UserError(
    `${file} has ${name}(${parameters}), which is another year's Assignment 3`,
    "This policy needs set_task_params(int deadline, int estimated_runtime). Give --source a clean tree, or one with the 2022 Assignment 3.",
  );
}
