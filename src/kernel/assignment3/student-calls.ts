// Finding a student's own system calls in a C file.
import { closeOf, type Span } from "../patch/c-source.ts";
import type { CallFinder } from "./call-names.ts";

export interface StudentCall extends Span {
  name: string;
  kind: "definition" | "prototype" | "export";
  /** As a prototype lists them. */
  parameters: string;
}

const TYPE = String.raw`(?:(?:extern|long|int|unsigned|void)\s+)*asmlinkage\s+(?:\w+\s+)*|(?:(?:extern|long|int|unsigned|void)\s+)+`;
const FORMS = new RegExp(
  [
    // x86 never includes asm-generic/syscalls.h, so a prototype there may lack its semicolon.
    String.raw`\b(?<type>${TYPE})(?<whole>\w+)\s*\((?<list>[^()]*)\)(?:\s*[;{]|(?=\s*#))`,
    String.raw`\bSYSCALL_DEFINE\d\s*\(\s*(?<short>\w+)\s*,?(?<pairs>[^()]*)\)\s*\{`,
    String.raw`\bEXPORT_SYMBOL\w*\s*\(\s*(?<exported>sys_\w+)\s*\)(?:\s*;)?`,
  ].join("|"),
  "g",
);

/** `code` has neither comments nor literals. */
export function findCalls(code: string, placeOf: CallFinder): StudentCall[] {
  return [...code.matchAll(FORMS)].flatMap((match): StudentCall[] => {
    const { type, whole, list, short, pairs = "", exported } = match.groups ?? {};
    const name = whole ?? exported ?? `sys_${short}`;
    // Anything else is a helper, or a test program's wrapper.
    if (placeOf(name) < 0 || (!name.startsWith("sys_") && !type?.includes("asmlinkage"))) return [];
    const parameters = (list ?? pairs.replace(/([^,]*),([^,]*,?)/g, "$1 $2")).trim().replace(/\s+/g, " ");
    const [from, to] = [match.index, match.index + match[0].length];
    if (match[0].endsWith("{")) return [{ name, parameters, kind: "definition", from, to: closeOf(code, to - 1) }];
    return [{ name, parameters, kind: exported ? "export" : "prototype", from, to }];
  });
}
