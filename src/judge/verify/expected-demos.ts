// What each demo must print, and how the log must have its tasks end.
import { ALIVE, LEFT } from "../../policy/description.ts";
import type { Policy } from "../../policy/policy.ts";
import { PolicyTask } from "../../policy/task.ts";
import type { ProgramJob } from "../../spec/job.ts";
import { type Args, formatArgs } from "../../spec/parameters.ts";
import { parseScenarios } from "../../spec/scenario/parse.ts";
import type { Scenario } from "../../spec/scenario/scenario.ts";
import { firstRuns, GREEDY, refusedCalls, showsScore, spinOf } from "../cases/demos.ts";
import { simulate } from "../model/model.ts";
import { toMs } from "../model/ranking.ts";
import { isKilled, type TaskLife, type Timeline } from "../model/timeline.ts";
import { earlierCast } from "./expected-earlier.ts";
import type { Bounds } from "./expected-probes.ts";
import { compareWithModel } from "./model-comparison.ts";

/** A line, and the range of each number that it captures. The first is always the line's time. */
type ExpectedLine = readonly [pattern: string, ...ranges: Bounds[]];

const ANY = [0, Infinity] as const;
/** A demo's clocks also count its start, its forks and its printing, and an ordinary parent may wait a period. */
const near = (ms: number, more = 0): Bounds => [ms - 30 - more, ms + 130 + more];
const spread = (values: number[]): Bounds => [Math.min(...values), Math.max(...values)];

/** One run of a demo. In real time it is not `timed`: its numbers are the host's doing. */
interface DemoRun {
  policy: Policy;
  job: ProgramJob;
  output: string[];
  told: Timeline;
  timed: boolean;
}

/** What is wrong with it, if anything. */
export function checkDemo(name: string, run: DemoRun): string | undefined {
  const { policy, job, told } = run;
  const story = Object.hasOwn(STORIES, name) ? STORIES[name] : undefined;
  if (!story) {
    const cast = job.cast ? parseScenarios(String(job.cast), job.name, policy)[0] : earlierCast(policy, job, name);
    return cast ? checkCast(cast, run) : `the policy has no demo called ${name}`;
  }
  const life = told.tasks.find((task) => task.name === "A");
  if (!life) return "dmesg does not tell that A joined";
  const due = name === "starvation" ? told.tasks.map(({ args }) => endOfGreedy(policy, args)) : ["exited"];
  return checkLines(story(life, run), run) ?? checkOutcomes(told.tasks, due);
}

/** For each demo that is about one process, A: its lines in their order. They must agree with what dmesg tells of A. */
const STORIES: Record<string, (life: TaskLife, run: DemoRun) => ExpectedLine[]> = {
  params: (life, run) => [
    sets(life, run),
    [`the kernel has ${formatArgs(run.policy.parameters, life.args)}$`],
    ["A starts to spin", near(0)],
    ...[1, 2].flatMap((round) => progress(life, round, run)),
  ],
  takeover: (life, run) => [
    ["A starts to spin", near(0)],
    ["as an ordinary process, A gets (\\d+)%", ANY, [45, 55]],
    sets(life, run),
    ["under the policy, A gets (\\d+)%", ANY, [92, 96]],
  ],
  starvation: (life, run) => {
    const share: ExpectedLine = ["the ordinary parent gets (\\d+)%", ANY, [3, 7]];
    const more = run.output.filter((line) => line.includes("parent gets")).slice(2);
    return [sets(life, run), ["A starts to spin"], share, share, ...more.map(() => share), [`A ${endWord(life)}`]];
  },
  errors: (life, run) => [
    ...refusedCalls(run.policy, life.args).map((): ExpectedLine => ["\\w+\\(.*\\): EINVAL"]),
    [`nothing has changed: ${formatArgs(run.policy.parameters, [])}$`],
    sets(life, run),
    [".* is accepted"],
  ],
};

function sets({ name, args }: TaskLife, { policy, job }: DemoRun): ExpectedLine {
  const score = showsScore(policy) && !job.derived ? `, so S=${new PolicyTask(policy, args).score(0, 0)}ms` : "";
  return [`${name} \\(pid \\d+\\) sets ${formatArgs(policy.parameters, args)}${score}$`];
}

function endWord(life: TaskLife): string {
  return isKilled(life) ? "was killed" : "exited";
}

function endOfGreedy(policy: Policy, args: Args): string {
  const verdict = new PolicyTask(policy, args).verdict(GREEDY, GREEDY);
  return verdict === ALIVE ? "exited" : verdict;
}

/** What params prints after a round of spinning. It overshoots a little, and printing takes time. */
function progress({ args, calledAtMs }: TaskLife, round: number, { policy, job }: DemoRun): ExpectedLine[] {
  const task = new PolicyTask(policy, args, calledAtMs);
  const ms = round * spinOf(policy, args, job.derived);
  const used = [ms, ms + 10 + 20 * round];
  const [left, scores] = [used.map((each) => task.remaining(each)), used.map((each) => task.score(each, each))];
  const offsets = Array.from({ length: 60 }, (_, at) => at - 5);
  const given = (call: string): number[] =>
    offsets.flatMap((more) => offsets.map((waited) => task.result(call, ms + more, ms + more + Math.max(0, waited))));
  return [
    showsScore(policy) && !job.derived
      ? ["R=(\\d+)ms S=(-?\\d+)ms", near(ms), spread(left), spread(scores)]
      : ["A has spun for (\\d+)ms", near(ms), spread(used)],
    ...policy.calls.results.map((call): ExpectedLine => [`${call}\\(\\) gives (\\d+)`, ANY, spread(given(call))]),
  ];
}

/** Each process's lines must come in their order, and both they and dmesg must agree with the model. */
function checkCast(cast: Scenario, run: DemoRun): string | undefined {
  const model = simulate(cast, run.policy);
  // A process that stops by its own clock overshoots, and delays those behind it.
  const more = cast.tasks.some(({ steps }) => steps.at(-1)?.kind === "exit") ? 30 : 0;
  const runs = firstRuns(model);
  for (const [at, life] of model.tasks.entries()) {
    const [{ name, outcome, end }, first, cpu] = [life, runs[at], toMs(life.cpu)];
    const spins: ExpectedLine[] = first === undefined ? [] : [[`${name} starts to spin`, near(toMs(first), more)]];
    const used: Bounds = more ? [cpu - 60, cpu + 60] : [cpu - 40, cpu + 40];
    // One that has left says so only when it next has the CPU, which is now the ordinary tasks' to give.
    const ends: ExpectedLine =
      outcome === LEFT
        ? [`${name} became ordinary`]
        : [`${name} ${endWord(life)} after (\\d+)ms`, near(toMs(end), more), used];
    const wrong = checkLines([sets(life, run), ...spins, ends], run);
    if (wrong) return wrong;
  }
  const place = ({ name }: TaskLife): number => model.tasks.findIndex((task) => task.name === name);
  const told = run.told.tasks.toSorted((a, b) => place(a) - place(b));
  const outcomes = model.tasks.map(({ outcome }) => outcome);
  return checkOutcomes(told, outcomes) ?? (run.timed ? checkEnds(told, model) : undefined);
}

function checkOutcomes(told: TaskLife[], due: string[]): string | undefined {
  const outcomes = told.map(({ outcome }) => outcome).join(", ");
  return outcomes === due.join(", ") ? undefined : `dmesg has its tasks end as [${outcomes}], not [${due.join(", ")}]`;
}

/** A demo's tasks call when they get to, so each end counts from the task's own call. */
function checkEnds(told: TaskLife[], model: Timeline): string | undefined {
  const tasks = told.map((life, at) => ({ ...life, end: life.end - life.start + (model.tasks[at]?.start ?? 0) }));
  return compareWithModel({ ...model, tasks }, model, { check: "output", tolerance: 60_000 }).finding?.message;
}

/** The lines must come in this order. */
function checkLines(lines: ExpectedLine[], { output, timed }: DemoRun): string | undefined {
  let from = 0;
  for (const [pattern, ...ranges] of lines) {
    const line = new RegExp(`^\\[ *(\\d+) ms\\] ${pattern}`);
    from = output.findIndex((text, at) => at >= from && line.test(text)) + 1;
    if (from === 0) return `it did not print "${pattern.replaceAll("(\\d+)", "N").replaceAll("\\", "")}" in its place`;
    const values =
      line
        .exec(output[from - 1] ?? "")
        ?.slice(1)
        .map(Number) ?? [];
    const wrong = ranges.findIndex(
      ([least, most], index) => (values[index] ?? 0) < least || (values[index] ?? 0) > most,
    );
    if (wrong >= 0 && timed)
      return `it printed "${output[from - 1]}", where ${values[wrong]} should be ${ranges[wrong]?.join(" to ")}`;
  }
  return undefined;
}
