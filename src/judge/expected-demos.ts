// What each program in demos/ must print, and how the log must have its tasks end.
import type { Outcome, Timeline } from "./timeline.ts";

/** A line, and the range of each number that it captures. The first is always the line's time. */
export type Line = readonly [pattern: string, ...ranges: (readonly [least: number, most: number])[]];

export const ANY = [0, Infinity] as const;
/** A demo's clocks also count its start, its forks and its printing, and an ordinary parent may wait a period. */
const near = (ms: number): readonly [number, number] => [ms - 30, ms + 130];
const killed = (name: string, at: number, cpu: number): Line => [
  `${name} was killed after (\\d+)ms`,
  near(at),
  [cpu - 40, cpu + 40],
];
const sets = (name: string, deadline: number, runtime: number): Line => [
  `${name} \\(pid \\d+\\) sets D=${deadline}s T=${runtime}ms, so S=${deadline * 1000 - runtime}ms`,
];
const spins = (name: string, at: number): Line => [`${name} starts to spin`, near(at)];
const EXHAUSTED = "runtime-exhausted";

/** Lines are in the order in which they must come; outcomes are in the order of the tasks' ends. */
export const DEMOS: Record<string, { shows: string; lines: Line[]; outcomes: Outcome[] }> = {
  params: {
    shows: "the parameters, and how S follows R",
    lines: [
      sets("A", 5, 2000),
      ["the kernel has D=5s T=2000ms"],
      spins("A", 0),
      ["R=(\\d+)ms S=(\\d+)ms", ANY, [1470, 1500], [3500, 3530]],
      ["R=(\\d+)ms S=(\\d+)ms", ANY, [950, 1000], [4000, 4050]],
    ],
    outcomes: ["exited"],
  },
  takeover: {
    shows: "the policy takes a process over from CFS",
    lines: [
      spins("A", 0),
      ["as an ordinary process, A gets (\\d+)%", ANY, [45, 55]],
      sets("A", 10, 5000),
      ["under the policy, A gets (\\d+)%", ANY, [92, 96]],
    ],
    outcomes: ["exited"],
  },
  order: {
    shows: "several spinning processes run in the order of S",
    lines: [
      spins("C", 200),
      spins("A", 300),
      spins("B", 400),
      killed("B", 700, 300),
      killed("A", 1200, 600),
      killed("C", 2000, 900),
    ],
    outcomes: [EXHAUSTED, EXHAUSTED, EXHAUSTED],
  },
  deadline: {
    shows: "a process misses its deadline and is killed",
    lines: [
      sets("A", 2, 1500),
      spins("A", 0),
      sets("B", 1, 900),
      spins("B", 1200),
      killed("A", 2000, 1200),
      killed("B", 2100, 900),
    ],
    outcomes: ["deadline-missed", EXHAUSTED],
  },
  handout: {
    shows: "the handout's example, P0 and P1",
    lines: [
      sets("P0", 30, 10_000),
      spins("P0", 0),
      sets("P1", 20, 5000),
      spins("P1", 5000),
      killed("P1", 10_000, 5000),
      killed("P0", 15_000, 10_000),
    ],
    outcomes: [EXHAUSTED, EXHAUSTED],
  },
  starvation: {
    shows: "ordinary processes still run",
    lines: Array.from({ length: 3 }, (): Line => ["the ordinary parent gets (\\d+)%", ANY, [3, 7]]),
    outcomes: [EXHAUSTED, EXHAUSTED],
  },
  errors: {
    shows: "what the system calls refuse",
    lines: [
      ...Array.from({ length: 7 }, (): Line => ["\\w+\\(.*\\): EINVAL"]),
      ["nothing has changed: D=0s T=0ms"],
      ["T = D is accepted"],
    ],
    outcomes: ["exited"],
  },
};

export const DEMO_NAMES = Object.keys(DEMOS);

/** What is wrong with a demo's run, if anything. In real time, its numbers are the host's doing. */
export function checkDemo(name: string, output: string[], told: Timeline, timed = true): string | undefined {
  const demo = Object.hasOwn(DEMOS, name) ? DEMOS[name] : undefined;
  if (!demo) return `the policy has no demo called ${name}`;
  const wrong = checkLines(demo.lines, output, timed);
  if (wrong) return wrong;
  const outcomes = told.tasks.toSorted((a, b) => a.end - b.end).map((task) => task.outcome);
  return outcomes.join() === demo.outcomes.join()
    ? undefined
    : `dmesg has its tasks end as [${outcomes.join(", ")}], not [${demo.outcomes.join(", ")}]`;
}

/** The lines must come in this order. */
export function checkLines(lines: Line[], output: string[], timed: boolean): string | undefined {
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
