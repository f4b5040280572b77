// What each demo that follows from a policy's file must print, and how the log must have its tasks end.
import { millis, seconds } from "../host/words.ts";
import { LEFT } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { PolicyTask } from "../policy/task.ts";
import { type Args, formatArgs } from "../spec/parameters.ts";
import { type Demo, demosOf, firstRuns } from "./demo-plans.ts";
import { ANY, checkLines, type Line } from "./expected-demos.ts";
import { toMs } from "./ranking.ts";
import { isKilled, type Timeline } from "./timeline.ts";

/** A demo's clocks also count its forks and its printing, and an ordinary process may wait a period. */
const [EARLY, LATE] = [60, 160];
const near = (ms: number): readonly [number, number] => [ms - EARLY, ms + LATE];

/** What is wrong with a demo's run, if anything. In real time, its numbers are the host's doing. */
export function checkDerivedDemo(
  policy: Policy,
  name: string,
  output: string[],
  told: Timeline,
  timed: boolean,
): string | undefined {
  const demo = demosOf(policy).find((each) => each.name === name);
  if (!demo) return `the policy has no demo called ${name}`;
  const wrong = storiesOf(policy, demo, told)
    .map((lines) => checkLines(lines, output, timed))
    .find(Boolean);
  if (wrong) return wrong;
  const due = demo.kind === "tasks" ? demo.model.tasks.map(({ outcome }) => outcome) : ["exited"];
  const outcomes = told.tasks.map(({ outcome }) => outcome);
  if (outcomes.join() !== due.join())
    return `dmesg has its tasks end as [${outcomes.join(", ")}], not [${due.join(", ")}]`;
  return demo.kind === "tasks" && timed ? checkEnds(demo.model, told) : undefined;
}

function checkEnds(model: Timeline, told: Timeline): string | undefined {
  for (const [at, due] of model.tasks.entries()) {
    const { start = 0, end = 0, cpu = 0 } = told.tasks[at] ?? {};
    const [lived, dueLife] = [end - start, due.end - due.start];
    if (Math.max(Math.abs(lived - dueLife), Math.abs(cpu - due.cpu)) > EARLY * 1000)
      return `dmesg has ${due.name} end ${seconds(lived)} after its call, with ${millis(cpu)} of CPU; the model has ${seconds(dueLife)} and ${millis(due.cpu)}`;
  }
  return undefined;
}

/** Each story is one process's lines, in their order. */
function storiesOf(policy: Policy, demo: Demo, told: Timeline): Line[][] {
  const shown = (args: Args): string => `${formatArgs(policy.parameters, args)}$`;
  const sets = (name: string, args: Args): Line => [`${name} \\(pid \\d+\\) sets ${shown(args)}`];
  switch (demo.kind) {
    case "params": {
      const task = new PolicyTask(policy, demo.args, told.tasks[0]?.calledAtMs);
      const rounds = [demo.spinMs, 2 * demo.spinMs].flatMap((ms): Line[] => [
        [`A has spun for ${ms}ms`, near(ms)],
        ...policy.calls.results.map((call): Line => [`${call}\\(\\) gives (\\d+)`, ANY, resultRange(task, call, ms)]),
      ]);
      return [[sets("A", demo.args), [`the kernel has ${shown(demo.args)}`], ["A starts to spin", near(0)], ...rounds]];
    }
    case "errors":
      return [
        [
          ...demo.refused.map((call): Line => [`${call.replace(/[()]/g, "\\$&")}: EINVAL`]),
          [`nothing has changed: ${shown(demo.args.map(() => 0))}`],
          sets("A", demo.args),
          ["that is accepted"],
        ],
      ];
    case "takeover":
      return [
        [
          ["as an ordinary process, A gets (\\d+)%", ANY, [45, 55]],
          sets("A", demo.args),
          ["under the policy, A gets (\\d+)%", ANY, [92, 96]],
        ],
      ];
    case "starvation": {
      const share: Line = ["the ordinary parent gets (\\d+)%", ANY, [3, 7]];
      return [[sets("A", demo.args), ["A starts to spin"], share, share, ["A exited"]]];
    }
    case "tasks": {
      const runs = firstRuns(demo.model);
      return demo.model.tasks.map((life, at): Line[] => {
        const { name, args, outcome } = life;
        const [run, cpu] = [runs[at], toMs(life.cpu)];
        const spins: Line[] = run === undefined ? [] : [[`${name} starts to spin`, near(toMs(run))]];
        // One that has left says so only when it next has the CPU, which is now the ordinary tasks' to give.
        const ends: Line =
          outcome === LEFT
            ? [`${name} became ordinary`]
            : [
                `${name} ${isKilled(life) ? "was killed" : "exited"} after (\\d+)ms`,
                near(toMs(life.end)),
                [cpu - EARLY, cpu + EARLY],
              ];
        return [sets(name, args), ...spins, ends];
      });
    }
  }
}

/** What the call may give after the task has spun for `ms`, and printed a little. */
function resultRange(task: PolicyTask, call: string, ms: number): [number, number] {
  const offsets = Array.from({ length: EARLY }, (_, at) => at - 5);
  const values = offsets.flatMap((more) =>
    offsets.map((waited) => task.result(call, ms + more, ms + more + Math.max(0, waited))),
  );
  return [Math.min(...values), Math.max(...values)];
}
