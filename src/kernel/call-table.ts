// An old kernel's system call table, and the header with its numbers.
import type { Calls } from "../spec/job.ts";
import { linesOf, spliceLines, withoutComments } from "./c-source.ts";
import type { CallTable } from "./description.ts";
import type { Draft } from "./draft.ts";
import type { EditStatus } from "./edit.ts";

/** Points the table at our two calls: in a student's own slots, or else in new ones. */
export function addToTable(draft: Draft, { table, numbers, last }: CallTable): Calls {
  const text = draft.read(table);
  const lines = linesOf(text ?? "");
  const entries = lines.flatMap(({ code }, at) => {
    const [, head = "", name] = /^(\s*\.long\s+)(\w+)/.exec(code) ?? [];
    return name ? [{ name, at, column: head.length }] : [];
  });
  const status = statusOf(text, entries.filter(({ name }) => name === last.name).length);
  draft.results.push({
    file: table,
    status,
    anchor: `.long ${last.name}`,
    why: "puts the two system calls in the table",
  });

  const first = last.number - entries.findIndex(({ name }) => name === last.name);
  const slots = status === "ok" ? entries.map((entry, index) => ({ ...entry, number: first + index })) : [];
  const raw = lines.map((line) => line.raw);
  let count = (slots.at(-1)?.number ?? last.number) + 1;
  let appended = "";
  const numberOf = (verb: keyof Calls): number => {
    const ours = `sys_${verb}_task_params`;
    const theirs = slots.filter(({ name }) => name.includes(`${verb}_task_param`));
    for (const { name, at, column, number } of theirs.filter(({ name }) => name !== ours)) {
      const line = raw[at] ?? "";
      raw[at] = line.slice(0, column) + ours + line.slice(column + name.length);
      draft.replaced.push(`${table}: call ${number} now leads to ${ours}, not ${name}`);
    }
    const known = status === "ok" ? theirs[0]?.number : definedNumber(draft.read(numbers) ?? "", verb);
    if (known !== undefined) return known;
    appended += `\t.long ${ours}\t/* ${count} */\n`;
    return count++;
  };
  const calls = { set: numberOf("set"), get: numberOf("get") };
  if (status === "ok") draft.write(table, spliceLines(raw, (slots.at(-1)?.at ?? 0) + 1, 0, appended));
  addNumbers(draft, numbers, calls, count);
  return calls;
}

/** Without a table that can be read, the student's own #define is the best witness. */
function definedNumber(header: string, verb: keyof Calls): number | undefined {
  const define = new RegExp(String.raw`#\s*define\s+__NR_\w*${verb}_task_param\w*\s+\(?(\d+)`);
  const number = define.exec(withoutComments(header))?.[1];
  return number === undefined ? undefined : Number(number);
}

function addNumbers(draft: Draft, numbers: string, calls: Calls, count: number): void {
  const text = draft.read(numbers);
  const lines = linesOf(text ?? "");
  const defining = (pattern: string): number[] =>
    lines.flatMap(({ code }, at) => (new RegExp(String.raw`^\s*#\s*define\s+${pattern}`).test(code) ? [at] : []));
  const totals = defining(String.raw`NR_syscalls\s+\(?\d`);
  const lastNumber = defining(String.raw`__NR_\w+\s+\(?\d`).at(-1);
  const status = statusOf(text, lastNumber === undefined ? 0 : totals.length);
  draft.results.push({ file: numbers, status, anchor: "#define NR_syscalls", why: "numbers the two system calls" });
  if (status !== "ok") return;

  const raise = (_: string, head: string, had: string): string => head + Math.max(count, Number(had));
  const raw = lines.map(({ raw }, at) => (at === totals[0] ? raw.replace(/(NR_syscalls\s+\(?)(\d+)/, raise) : raw));
  const defines = Object.entries(calls)
    .filter(([verb]) => defining(String.raw`__NR_${verb}_task_params\b`).length === 0)
    .map(([verb, number]) => `#define __NR_${verb}_task_params\t${number}\n`);
  draft.write(numbers, spliceLines(raw, (lastNumber ?? 0) + 1, 0, defines.join("")));
}

function statusOf(text: string | undefined, matches: number): EditStatus {
  if (text === undefined) return "missing-file";
  return matches === 0 ? "no-match" : matches > 1 ? "ambiguous" : "ok";
}
