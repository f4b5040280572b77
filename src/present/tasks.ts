import { printable } from "../host/words.ts";
import type { TaskLife, Timeline } from "../judge/model/timeline.ts";
import { deadlineIndex, formatArg } from "../spec/parameters.ts";
import { hasSeveralCpus, migrationsOf } from "./cpus.ts";
import { withDistinctNames } from "./labels.ts";
import { table } from "./terminal/table.ts";

export function toMillis(us: number): number {
  return Math.round(us) / 1000;
}

/** A timeline in the JSON of simulate, test and verify. What is said of CPUs is left out on one. */
export function timelineJson(timeline: Timeline): { cpus?: number; tasks: object[] } {
  const tasks = timeline.tasks.map(taskJson);
  if (!hasSeveralCpus(timeline)) return { tasks };
  const migrations = migrationsOf(timeline);
  return {
    cpus: timeline.cpus,
    tasks: tasks.map((task, index) => (task.outcome === "refused" ? task : { ...task, migrations: migrations[index] })),
  };
}

/** Lateness is negative for a task that ends in time. */
export function taskJson(task: TaskLife): Record<string, string | number | undefined> {
  const { name, pid, outcome, start, end, cpu, longestWait } = task;
  const times = { name, pid, outcome, endMs: toMillis(end), cpuMs: toMillis(cpu), startMs: toMillis(start) };
  if (outcome === "refused") return { ...times, reason: reasonOf(task) };
  const [latenessMs, longestWaitMs] = [latenessOf(task), longestWait].map((us) =>
    us === undefined ? us : toMillis(us),
  );
  return { ...times, responseMs: toMillis(end - start), latenessMs, longestWaitMs };
}

function latenessOf({ start, end, deadlineMs }: TaskLife): number | undefined {
  return deadlineMs === undefined ? undefined : end - start - deadlineMs * 1000;
}

function reasonOf({ refusal }: TaskLife): string {
  return refusal ?? "the kernel returned an error, although the arguments are valid";
}

/** A sentence for each refused task. */
export function refusals({ tasks }: Pick<Timeline, "tasks">): string[] {
  return tasks
    .filter(({ outcome }) => outcome === "refused")
    .map((task) => `${printable(task.name)} is refused: ${reasonOf(task)}.`);
}

export function taskHeadings(timeline: Timeline): string[] {
  const { parameters } = timeline;
  const lateness = deadlineIndex(parameters) >= 0 ? [">lateness"] : [];
  const declared = parameters.map(({ label }) => `>${label}`);
  const lived = [">response", ...lateness, ">longest wait", ...(hasSeveralCpus(timeline) ? [">migrations"] : [])];
  return ["task", ...declared, ">start", "outcome", ">end", ">CPU", ...lived];
}

export const MODEL_HEADINGS = ["model's outcome", ">model's end"];

export function milliseconds(us: number): string {
  return `${Math.round(us / 1000) + 0} ms`;
}

/** The cells under taskHeadings, and under MODEL_HEADINGS if there is a model. */
export function taskRows(timeline: Timeline, model?: Timeline): string[][] {
  const { parameters, tasks } = timeline;
  const migrations = hasSeveralCpus(timeline) ? migrationsOf(timeline) : undefined;
  return tasks.map((task, index) => {
    const { name, args, start, outcome, end, cpu, deadlineMs, longestWait } = task;
    const modelled = model?.tasks[index];
    const lived = [end - start, ...(deadlineMs === undefined ? [] : [latenessOf(task)]), longestWait].map((us) =>
      outcome === "refused" || us === undefined ? "" : milliseconds(us),
    );
    const own = [
      printable(name),
      ...parameters.map((each, at) => (each.unit ? `${args[at]} ${each.unit}` : formatArg(each, args[at] ?? 0))),
      milliseconds(start),
      outcome,
      milliseconds(end),
      milliseconds(cpu),
      ...lived,
      ...(migrations ? [outcome === "refused" ? "" : String(migrations[index])] : []),
    ];
    return modelled ? [...own, modelled.outcome, milliseconds(modelled.end)] : own;
  });
}

const MAX_ROWS = 30;

export function taskTable(timeline: Timeline, model?: Timeline): string {
  // The model's outcome is left to the report and to a finding, to fit a terminal.
  const headings = taskHeadings(timeline);
  const rows = taskRows(withDistinctNames(timeline), model).map((row) => row.toSpliced(headings.length, 1));
  const more = rows.length > MAX_ROWS ? `\n  ${rows.length - MAX_ROWS} more tasks are in --json.` : "";
  const reasons = refusals({ tasks: timeline.tasks.slice(0, MAX_ROWS) }).map((line) => `\n  ${line}`);
  return (
    table([...headings, ...(model ? MODEL_HEADINGS.slice(1) : [])], rows.slice(0, MAX_ROWS)) + reasons.join("") + more
  );
}
