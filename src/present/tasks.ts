import { printable } from "../host/words.ts";
import type { TaskLife, Timeline } from "../judge/timeline.ts";
import { whyRefused } from "../spec/scenario.ts";
import { withDistinctNames } from "./labels.ts";
import { table } from "./table.ts";

export function toMillis(us: number): number {
  return Math.round(us) / 1000;
}

/** A task in the JSON of simulate, test and verify. Lateness is negative for a task that ends in time. */
export function taskJson(task: TaskLife): Record<string, string | number | undefined> {
  const { name, pid, outcome, start, end, cpu, deadlineMs } = task;
  const times = { name, pid, outcome, endMs: toMillis(end), cpuMs: toMillis(cpu), startMs: toMillis(start) };
  return outcome === "refused"
    ? { ...times, reason: reasonOf(task) }
    : { ...times, responseMs: toMillis(end - start), latenessMs: toMillis(end - start - deadlineMs * 1000) };
}

function reasonOf({ deadlineMs, runtimeMs }: TaskLife): string {
  return whyRefused(deadlineMs, runtimeMs) ?? "the kernel returned an error, although D and T are valid";
}

/** A sentence for each refused task. */
export function refusals({ tasks }: Pick<Timeline, "tasks">): string[] {
  return tasks
    .filter(({ outcome }) => outcome === "refused")
    .map((task) => `${printable(task.name)} is refused: ${reasonOf(task)}.`);
}

export const TASK_HEADINGS = ["task", ">D", ">T", ">start", "outcome", ">end", ">CPU", ">response", ">lateness"];
export const MODEL_HEADINGS = ["model's outcome", ">model's end"];

export function milliseconds(us: number): string {
  return `${Math.round(us / 1000) + 0} ms`;
}

/** The cells under TASK_HEADINGS, and under MODEL_HEADINGS if there is a model. */
export function taskRows({ tasks }: Timeline, model?: Timeline): string[][] {
  return tasks.map(({ name, deadlineMs, runtimeMs, start, outcome, end, cpu }, index) => {
    const modelled = model?.tasks[index];
    const lived =
      outcome === "refused" ? ["", ""] : [milliseconds(end - start), milliseconds(end - start - deadlineMs * 1000)];
    const own = [
      printable(name),
      `${deadlineMs / 1000} s`,
      `${runtimeMs} ms`,
      milliseconds(start),
      outcome,
      milliseconds(end),
      milliseconds(cpu),
      ...lived,
    ];
    return modelled ? [...own, modelled.outcome, milliseconds(modelled.end)] : own;
  });
}

const MAX_ROWS = 30;

export function taskTable(timeline: Timeline, model?: Timeline): string {
  // The model's outcome is left to the report and to a finding, to fit a terminal.
  const rows = taskRows(withDistinctNames(timeline), model).map((row) => row.toSpliced(TASK_HEADINGS.length, 1));
  const more = rows.length > MAX_ROWS ? `\n  ${rows.length - MAX_ROWS} more tasks are in --json.` : "";
  const reasons = refusals({ tasks: timeline.tasks.slice(0, MAX_ROWS) }).map((line) => `\n  ${line}`);
  return (
    table([...TASK_HEADINGS, ...(model ? MODEL_HEADINGS.slice(1) : [])], rows.slice(0, MAX_ROWS)) +
    reasons.join("") +
    more
  );
}
