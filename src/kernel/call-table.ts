// Linux 2.6.38.1's i386 system call table and its numbers.
import type { Calls } from "../spec/job.ts";
import { linesOf, spliceLines, withoutComments } from "./c-source.ts";
import type { Draft } from "./draft.ts";
import type { EditStatus } from "./edit.ts";

export const TABLE = "arch/x86/kernel/syscall_table_32.S";
export const NUMBERS = "arch/x86/include/asm/unistd_32.h";
/** The last call of a clean tree. Students' entries are counted from it, whatever their comments say. */
const LAST = { name: "sys_prlimit64", number: 340 };

/** Points the table at our two calls: in a student's own slots, or else in new ones. */
export function addToTable(draft: Draft): Calls {
  const text = draft.read(TABLE);
  const lines = linesOf(text ?? "");
  const entries = lines.flatMap(({ code }, at) => {
    const [, head = "", name] = /^(\s*\.long\s+)(\w+)/.exec(code) ?? [];
    return name ? [{ name, at, column: head.length }] : [];
  });
  const status = statusOf(text, entries.filter(({ name }) => name === LAST.name).length);
  draft.results.push({
    file: TABLE,
    status,
    anchor: `.long ${LAST.name}`,
    why: "puts the two system calls in the table",
  });

  const first = LAST.number - entries.findIndex(({ name }) => name === LAST.name);
  const slots = status === "ok" ? entries.map((entry, index) => ({ ...entry, number: first + index })) : [];
  const raw = lines.map((line) => line.raw);
  let count = (slots.at(-1)?.number ?? LAST.number) + 1;
  let appended = "";
  const numberOf = (verb: keyof Calls): number => {
    const ours = `sys_${verb}_task_params`;
    const theirs = slots.filter(({ name }) => name.includes(`${verb}_task_param`));
    for (const { name, at, column, number } of theirs.filter(({ name }) => name !== ours)) {
      const line = raw[at] ?? "";
      raw[at] = line.slice(0, column) + ours + line.slice(column + name.length);
      draft.replaced.push(`${TABLE}: call ${number} now leads to ${ours}, not ${name}`);
    }
    const known = status === "ok" ? theirs[0]?.number : definedNumber(draft, verb);
    if (known !== undefined) return known;
    appended += `\t.long ${ours}\t/* ${count} */\n`;
    return count++;
  };
  const calls = { set: numberOf("set"), get: numberOf("get") };
  if (status === "ok") draft.write(TABLE, spliceLines(raw, (slots.at(-1)?.at ?? 0) + 1, 0, appended));
  addNumbers(draft, calls, count);
  return calls;
}

/** Without a table that can be read, the student's own #define is the best witness. */
function definedNumber(draft: Draft, verb: keyof Calls): number | undefined {
  const define = new RegExp(String.raw`#\s*define\s+__NR_\w*${verb}_task_param\w*\s+\(?(\d+)`);
  const number = define.exec(withoutComments(draft.read(NUMBERS) ?? ""))?.[1];
  return number === undefined ? undefined : Number(number);
}

function addNumbers(draft: Draft, calls: Calls, count: number): void {
  const text = draft.read(NUMBERS);
  const lines = linesOf(text ?? "");
  const defining = (pattern: string): number[] =>
    lines.flatMap(({ code }, at) => (new RegExp(String.raw`^\s*#\s*define\s+${pattern}`).test(code) ? [at] : []));
  const totals = defining(String.raw`NR_syscalls\s+\(?\d`);
  const lastNumber = defining(String.raw`__NR_\w+\s+\(?\d`).at(-1);
  const status = statusOf(text, lastNumber === undefined ? 0 : totals.length);
  draft.results.push({ file: NUMBERS, status, anchor: "#define NR_syscalls", why: "numbers the two system calls" });
  if (status !== "ok") return;

  const raise = (_: string, head: string, had: string): string => head + Math.max(count, Number(had));
  const raw = lines.map(({ raw }, at) => (at === totals[0] ? raw.replace(/(NR_syscalls\s+\(?)(\d+)/, raise) : raw));
  const defines = Object.entries(calls)
    .filter(([verb]) => defining(String.raw`__NR_${verb}_task_params\b`).length === 0)
    .map(([verb, number]) => `#define __NR_${verb}_task_params\t${number}\n`);
  draft.write(NUMBERS, spliceLines(raw, (lastNumber ?? 0) + 1, 0, defines.join("")));
}

function statusOf(text: string | undefined, matches: number): EditStatus {
  if (text === undefined) return "missing-file";
  return matches === 0 ? "no-match" : matches > 1 ? "ambiguous" : "ok";
}
