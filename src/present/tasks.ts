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

export function milliseconds(us: number): string {
  return `${Math.round(us / 1000) + 0} ms`;
}

/** A heading as table() takes it, and a task's cell under it. */
type TaskColumn = [heading: string, cell: (task: TaskLife, index: number) => string];

/** The headings, and a row for each task. With a model, the last two columns are its outcome and its end. */
export function taskCells(timeline: Timeline, model?: Timeline): [headings: string[], rows: string[][]] {
  const { parameters, tasks } = timeline;
  const migrations = hasSeveralCpus(timeline) && migrationsOf(timeline);
  const lived = (task: TaskLife, us: number | undefined): string =>
    task.outcome === "refused" || us === undefined ? "" : milliseconds(us);
  const columns: (TaskColumn | false | undefined)[] = [
    ["task", ({ name }) => printable(name)],
    ...parameters.map(
      (each, at): TaskColumn => [
        `>${each.label}`,
        ({ args }) => (each.unit ? `${args[at]} ${each.unit}` : formatArg(each, args[at] ?? 0)),
      ],
    ),
    [">start", ({ start }) => milliseconds(start)],
    ["outcome", ({ outcome }) => outcome],
    [">end", ({ end }) => milliseconds(end)],
    [">CPU", ({ cpu }) => milliseconds(cpu)],
    [">response", (task) => lived(task, task.end - task.start)],
    deadlineIndex(parameters) >= 0 && [">lateness", (task) => lived(task, latenessOf(task))],
    [">longest wait", (task) => lived(task, task.longestWait)],
    migrations && [">migrations", ({ outcome }, index) => (outcome === "refused" ? "" : String(migrations[index]))],
    model && ["model's outcome", (_, index) => (model.tasks[index] as TaskLife).outcome],
    model && [">model's end", (_, index) => milliseconds((model.tasks[index] as TaskLife).end)],
  ];
  const shown = columns.filter((column) => Array.isArray(column));
  return [shown.map(([heading]) => heading), tasks.map((task, index) => shown.map(([, cell]) => cell(task, index)))];
}

const MAX_ROWS = 30;

export function taskTable(timeline: Timeline, model?: Timeline): string {
  const [headings, rows] = taskCells(withDistinctNames(timeline), model);
  // The model's outcome is left to the report and to a finding, to fit a terminal.
  const narrow = (cells: string[]): string[] => (model ? cells.toSpliced(-2, 1) : cells);
  const more = rows.length > MAX_ROWS ? `\n  ${rows.length - MAX_ROWS} more tasks are in --json.` : "";
  const reasons = refusals({ tasks: timeline.tasks.slice(0, MAX_ROWS) }).map((line) => `\n  ${line}`);
  return table(narrow(headings), rows.slice(0, MAX_ROWS).map(narrow)) + reasons.join("") + more;
}
