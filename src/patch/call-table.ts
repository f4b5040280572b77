// Linux 2.6.38.1's i386 system call table and its numbers.
import type { Calls } from "../source/kernels.ts";
import { lineEndOf, withoutComments } from "./c-source.ts";
import type { Draft } from "./draft.ts";

export const TABLE = "arch/x86/kernel/syscall_table_32.S";
export const NUMBERS = "arch/x86/include/asm/unistd_32.h";
/** The last call of a clean tree. Students' entries are counted from it, whatever their comments say. */
const LAST = { name: "sys_prlimit64", number: 340 };

/** Points the table at our two calls: in a student's own slots, or else in new ones. */
export function addToTable(draft: Draft): Calls {
  const text = draft.read(TABLE);
  const names = [...withoutComments(text ?? "").matchAll(/^[ \t]*\.long[ \t]+(\w+)/gm)].map(([, name = ""]) => name);
  const landmarks = names.filter((name) => name === LAST.name).length;
  const added = landmarks === 1 ? names.slice(names.indexOf(LAST.name) + 1) : [];
  const lines = text?.split(/(?<=\n)/) ?? [];
  const code = withoutComments(text ?? "").split("\n");
  const entryLines = code.flatMap((line, at) => (/^[ \t]*\.long[ \t]+\w/.test(line) ? [at] : []));
  const end = lineEndOf(text ?? "");
  let appended = "";

  const slotOf = (call: string): number => {
    const ours = `sys_${call}`;
    const found = added.findIndex((name) => name.includes(call));
    const slot = found < 0 ? added.push(ours) - 1 : found;
    const number = LAST.number + 1 + slot;
    const [theirs = ours, line = -1] = [added[slot], entryLines[names.indexOf(LAST.name) + 1 + slot]];
    if (found < 0) appended += `\t.long ${ours}\t/* ${number} */${end}`;
    if (theirs !== ours) {
      lines[line] = lines[line]?.replace(new RegExp(`(\\.long\\s+)${theirs}`), `$1${ours}`) ?? "";
      draft.replaced.push(`${TABLE}: call ${number} now leads to ${ours}, not ${theirs}`);
    }
    return number;
  };
  const calls = { set: slotOf("set_task_params"), get: slotOf("get_task_params") };

  const status =
    text === undefined ? "missing-file" : landmarks === 0 ? "no-match" : landmarks > 1 ? "ambiguous" : "ok";
  draft.results.push({
    file: TABLE,
    status,
    anchor: `.long ${LAST.name}`,
    why: "puts the two system calls in the table",
  });
  if (status === "ok") draft.write(TABLE, insertAfter(lines, entryLines.at(-1) ?? 0, appended, end));
  addNumbers(draft, calls, LAST.number + 1 + added.length);
  return calls;
}

function addNumbers(draft: Draft, calls: Calls, count: number): void {
  const text = draft.read(NUMBERS);
  const code = withoutComments(text ?? "").split("\n");
  const where = (pattern: RegExp): number[] => code.flatMap((line, at) => (pattern.test(line) ? [at] : []));
  const [total, another] = where(/^\s*#\s*define\s+NR_syscalls\s+\d+/);
  const lastNumber = where(/^\s*#\s*define\s+__NR_\w+\s+\(?\d+/).at(-1);
  const fits = total !== undefined && lastNumber !== undefined;
  const status = text === undefined ? "missing-file" : !fits ? "no-match" : another !== undefined ? "ambiguous" : "ok";
  draft.results.push({ file: NUMBERS, status, anchor: "#define NR_syscalls", why: "numbers the two system calls" });
  if (text === undefined || !fits || status !== "ok") return;

  const [lines, end] = [text.split(/(?<=\n)/), lineEndOf(text)];
  lines[total] =
    lines[total]?.replace(
      /(NR_syscalls\s+)(\d+)/,
      (_, head: string, had: string) => head + Math.max(count, Number(had)),
    ) ?? "";
  const missing = Object.entries(calls).filter(
    ([verb]) => where(new RegExp(`define\\s+__NR_${verb}_task_params\\b`)).length === 0,
  );
  const defines = missing.map(([verb, number]) => `#define __NR_${verb}_task_params\t${number}${end}`);
  draft.write(NUMBERS, insertAfter(lines, lastNumber, defines.join(""), end));
}

function insertAfter(lines: string[], at: number, text: string, end: string): string {
  const line = lines[at] ?? "";
  return lines.with(at, line + (text && !line.endsWith("\n") ? end : "") + text).join("");
}
