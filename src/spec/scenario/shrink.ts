// Shrinks a failing scenario. A boot costs more than a scenario, so each round tries all its
// candidates in one go; a property tester's shrinker would boot once for each.
import { STF_QUANTUM_MS, STF_RESERVE_MS } from "../abi.ts";
import { formatScenario } from "./format.ts";
import { onCpus, type Scenario, type ScenarioTask } from "./scenario.ts";

const MAX_CANDIDATES = 24;

/** `fail` says of each candidate whether it fails as the original did. No round begins without time for it. */
export async function shrink(
  original: Scenario,
  fail: (candidates: Scenario[]) => Promise<boolean[]>,
  hasTime: () => boolean = () => true,
): Promise<{ smallest: Scenario; outOfTime: boolean }> {
  const tried = new Set([formatScenario(original)]);
  let smallest = original;
  for (;;) {
    const untried = new Map(simpler(smallest).map((each) => [formatScenario(each), each]));
    const batch = [...untried].filter(([text]) => !tried.has(text)).slice(0, MAX_CANDIDATES);
    if (batch.length === 0 || !hasTime()) return { smallest, outOfTime: batch.length > 0 };
    const failed = await fail(batch.map(([, candidate]) => candidate));
    for (const [text] of batch) tried.add(text);
    smallest = batch[failed.indexOf(true)]?.[1] ?? smallest;
  }
}

/** The boldest cuts come first. */
function simpler(scenario: Scenario): Scenario[] {
  const { tasks, cpus = 1 } = scenario;
  const half = Math.ceil(tasks.length / 2);
  const lists = [
    tasks.slice(0, half),
    tasks.slice(half),
    ...tasks.map((_, index) => tasks.toSpliced(index, 1)),
    tasks.map((task) => ({ ...task, steps: [] })),
  ];
  return [
    ...[1, 2, cpus - 1].filter((count) => count > 0 && count < cpus).map((count) => onCpus(scenario, count)),
    ...lists.filter((list) => list.length > 0).map((list) => ({ ...scenario, tasks: list })),
    { ...scenario, background: 0 },
    { ...scenario, background: Math.min(scenario.background, 1) },
    { ...scenario, quantumMs: STF_QUANTUM_MS },
    { ...scenario, reserveMs: STF_RESERVE_MS },
    ...tasks.flatMap((task, index) =>
      simplerTask(task, scenario).map((changed) => ({ ...scenario, tasks: tasks.with(index, changed) })),
    ),
  ];
}

function simplerTask(task: ScenarioTask, { parameters }: Scenario): ScenarioTask[] {
  const { steps, startMs, args } = task;
  const rounder = (ms: number): number[] => [100, 10].map((unit) => ms - (ms % unit)).filter((each) => each > 0);
  return [
    ...steps.map((_, index) => ({ ...task, steps: steps.toSpliced(index, 1) })),
    ...[0, ...rounder(startMs)].map((ms) => ({ ...task, startMs: ms })),
    ...args.flatMap((value, at) => {
      const values = parameters[at]?.unit === "ms" ? rounder(value) : parameters[at]?.unit ? [Math.min(value, 10)] : [];
      return values.map((each) => ({ ...task, args: args.with(at, each) }));
    }),
    ...steps.flatMap((step, index) =>
      step.kind === "exit"
        ? []
        : rounder(step.ms).map((ms) => ({ ...task, steps: steps.with(index, { ...step, ms }) })),
    ),
  ];
}
