// An old kernel's system call table, and the header with its numbers.
import { type Calls, callsOf } from "../../spec/job.ts";
import { callFinder, stemOf } from "../assignment3/call-names.ts";
import type { CallTable } from "../description.ts";
import { linesOf, spliceLines, withoutComments } from "./c-source.ts";
import type { Draft } from "./draft.ts";
import type { EditStatus } from "./edit.ts";

/** The entries that Linux itself has. A student may have put the handout's calls in a gap among them. */
export function stockCalls(draft: Draft, { table, last }: CallTable): string[] {
  const names = linesOf(draft.read(table) ?? "").flatMap(({ code }) => /^\s*\.long\s+(\w+)/.exec(code)?.[1] ?? []);
  return names.slice(0, names.indexOf(last.name) + 1).filter((name) => !name.includes("_task_param"));
}

/** Points the table at the policy's calls: in a student's own slots or an earlier patch's, or else in new ones. */
export function addToTable(draft: Draft, callTable: CallTable, names: string[]): Calls {
  const { table, numbers, last } = callTable;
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
    why: "puts the policy's system calls in the table",
  });

  const first = last.number - entries.findIndex(({ name }) => name === last.name);
  const slots = status === "ok" ? entries.map((entry, index) => ({ ...entry, number: first + index })) : [];
  const raw = lines.map((line) => line.raw);
  let count = (slots.at(-1)?.number ?? last.number) + 1;
  let appended = "";
  // An earlier stf had its entries in calls.c.
  const patched = draft.read("kernel/stf/entries.c") ?? draft.read("kernel/stf/calls.c") ?? "";
  const earlier = [...patched.matchAll(/^SYSCALL_DEFINE\d\((\w+)/gm)].map(([, name]) => `sys_${name}`);
  const placeOf = callFinder(names, stockCalls(draft, callTable));
  const added = slots.filter(({ number }) => number > last.number);
  const point = ({ name, at, column, number }: (typeof slots)[number], ours: string): void => {
    if (name === ours) return;
    const line = raw[at] ?? "";
    raw[at] = line.slice(0, column) + ours + line.slice(column + name.length);
    draft.replaced.push(`${table}: call ${number} now leads to ${ours}, not ${name}`);
  };
  const numbered = names.map((call, index): number => {
    const ours = `sys_${call}`;
    const isTheirs = (name: string): boolean =>
      earlier.includes(name) ? name === earlier[index] : placeOf(name) === index;
    const theirs = slots.filter(({ name }) => isTheirs(name));
    for (const slot of theirs) point(slot, ours);
    const known = status === "ok" ? theirs[0]?.number : definedNumber(draft.read(numbers) ?? "", stemOf(call));
    if (known !== undefined) return known;
    appended += `\t.long ${ours}\t/* ${count} */\n`;
    return count++;
  });
  for (const slot of added) if (earlier.indexOf(slot.name) >= names.length) point(slot, "sys_ni_syscall");
  if (status === "ok") draft.write(table, spliceLines(raw, (slots.at(-1)?.at ?? 0) + 1, 0, appended));
  addNumbers(draft, numbers, new Map(names.map((name, index) => [name, numbered[index] ?? 0])), count);
  return callsOf(numbered);
}

/** Without a table that can be read, the student's own #define is the best witness. */
function definedNumber(header: string, stem: string): number | undefined {
  const define = new RegExp(String.raw`#\s*define\s+__NR_\w*${stem}\w*\s+\(?(\d+)`);
  const number = define.exec(withoutComments(header))?.[1];
  return number === undefined ? undefined : Number(number);
}

function addNumbers(draft: Draft, numbers: string, calls: Map<string, number>, count: number): void {
  const text = draft.read(numbers);
  const lines = linesOf(text ?? "");
  const defining = (pattern: string): number[] =>
    lines.flatMap(({ code }, at) => (new RegExp(String.raw`^\s*#\s*define\s+${pattern}`).test(code) ? [at] : []));
  const totals = defining(String.raw`NR_syscalls\s+\(?\d`);
  const lastNumber = defining(String.raw`__NR_\w+\s+\(?\d`).at(-1);
  const status = statusOf(text, lastNumber === undefined ? 0 : totals.length);
  draft.results.push({
    file: numbers,
    status,
    anchor: "#define NR_syscalls",
    why: "numbers the policy's system calls",
  });
  if (status !== "ok") return;

  const raise = (_: string, head: string, had: string): string => head + Math.max(count, Number(had));
  const raw = lines.map(({ raw }, at) => (at === totals[0] ? raw.replace(/(NR_syscalls\s+\(?)(\d+)/, raise) : raw));
  const defines = [...calls]
    .filter(([name]) => defining(String.raw`__NR_${name}\b`).length === 0)
    .map(([name, number]) => `#define __NR_${name}\t${number}\n`);
  draft.write(numbers, spliceLines(raw, (lastNumber ?? 0) + 1, 0, defines.join("")));
}

function statusOf(text: string | undefined, matches: number): EditStatus {
  if (text === undefined) return "missing-file";
  return matches === 0 ? "no-match" : matches > 1 ? "ambiguous" : "ok";
}
