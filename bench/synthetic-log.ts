// A scenario with a chosen number of switches, and the dmesg that a faultless kernel would give for it.

import type { Timeline } from "../src/judge/model/timeline.ts";
import { endWords } from "../src/policy/description.ts";
import { STF_EVENT_WORDS, StfEvent } from "../src/spec/abi.ts";
import { STANDARD_PARAMETERS } from "../src/spec/parameters.ts";
import type { Scenario } from "../src/spec/scenario/scenario.ts";

/** Equal tasks take turns, a quantum each. Both their number and their length grow with `events`. */
export function tiedScenario(events: number): Scenario {
  const count = events / 1000;
  const tasks = Array.from({ length: count }, (_, index) => ({
    name: `T${index}`,
    startMs: 0,
    args: [100_000, 10_000],
    steps: [],
  }));
  return { name: "tied", background: 0, quantumMs: 10, reserveMs: 5, parameters: STANDARD_PARAMETERS, tasks };
}

/** For a timeline of the stf policy in which all tasks start at 0, never sleep, and use up their runtime. */
export function* dmesgOf({ tasks, slices }: Timeline): Generator<string> {
  const used = tasks.map(() => 0);
  let number = 0;
  const line = (at: number, text: string): string => `stf: #${++number} t=${(at / 1e6).toFixed(6)} cpu0 ${text}`;
  const who = (index: number): string => `pid ${index + 100} (${tasks[index]?.name})`;
  const times = (index: number): string => {
    const { deadlineMs = 0, runtimeMs = 0 } = tasks[index] ?? {};
    const left = runtimeMs - (used[index] ?? 0) / 1000;
    return `D=${deadlineMs / 1000}s T=${runtimeMs}ms R=${left}ms S=${((deadlineMs - left) / 1000).toFixed(3)}s`;
  };
  const told = (event: StfEvent, task: number): string => `${who(task)} ${STF_EVENT_WORDS[event]}: ${times(task)}`;

  yield line(0, "policy stf, quantum 10ms, reserve 5ms in 100ms, 1 CPU(s)");
  for (const index of tasks.keys()) yield line(0, told(StfEvent.Joins, index));
  let rival: number | undefined;
  for (const { task, from, to, preempted } of slices) {
    yield rival === undefined
      ? line(from, told(StfEvent.Chosen, task))
      : line(from, `${who(task)} preempts ${who(rival)}: ${times(task)} against ${times(rival)}`);
    used[task] = (used[task] ?? 0) + to - from;
    rival = preempted ? task : undefined;
    if (!preempted) yield line(to, `${who(task)} ${endWords("runtime-exhausted")}: ${times(task)}`);
  }
  yield line(slices.at(-1)?.to ?? 0, "no task is left");
}
