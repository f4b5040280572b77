// Jobs that owe nothing to the grader, and how far two records of one job are apart. They show that a fault matters.
import { GUEST_PREFIX, GuestRecord } from "../../src/judge/log/guest-record.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";
import { Dice } from "../../src/spec/dice.ts";
import { CALLS } from "./model/run.js";

const DURATION_MS = 30_000;

/** For each kind of setter: arguments at random, and lists for the caller, of which the first is good. */
const ARGUMENTS = {
  standard: {
    draw(dice, scale) {
      const deadline = dice.between(1, 20) * scale;
      return [deadline, dice.between(1, 10 * deadline) * 100];
    },
    lists: ["50,4000", "5,5000", "5,5001", "5,-1"],
  },
  "two-deadlines": {
    draw(dice, scale) {
      const [deadline, runtime] = ARGUMENTS.standard.draw(dice, scale);
      return [dice.between(1, Math.min(deadline, 6)), deadline + 1, runtime];
    },
    lists: ["2,6,3000", "1,5,5000", "1,5,5001", "1,5,-1", "-1,5,1", "5,1,1"],
  },
  groups: { draw: (dice) => [dice.between(65, 66), dice.between(1, 3)], lists: ["65,7", "33,1", "65,-1"] },
};

export function callsFor({ design }) {
  const policy = Number(/^policy-(\d)/.exec(design)?.[1]);
  return policy ? { ...CALLS, entry: { policy, priority: 0 } } : CALLS;
}

function randomScenario(dice, { calls, policy }, name) {
  const seconds = (most) => dice.between(1, 10 * most) * 100;
  const nap = () => ({ kind: "sleep", ms: seconds(dice.oneOf([8, 25])) });
  // A first short sleep lets the others call, also where ordinary tasks get nothing.
  const steps = () =>
    dice.oneOf([
      [{ kind: "sleep", ms: 600 }],
      [nap()],
      [{ kind: "sleep", ms: 600 }, { kind: "spin", ms: seconds(4) }, nap()],
    ]);
  const tasks = Array.from({ length: dice.between(1, 5) }, (_, index) => ({
    name: `T${index}`,
    startMs: 3000 + (dice.chance(0.3) ? seconds(8) : 0),
    args: ARGUMENTS[calls].draw(dice, dice.chance(0.1) ? 200 : 1),
    steps: steps(),
  }));
  const { parameters } = builtInPolicy(policy);
  const background = dice.chance(0.2) ? 2 : 0;
  return {
    kind: "scenario",
    name,
    scenario: { name, background, quantumMs: 10, reserveMs: 5, durationMs: DURATION_MS, parameters, tasks },
    endMs: DURATION_MS,
    limitMs: DURATION_MS,
    slices: 100,
    limits: tasks.map(() => [Infinity, Infinity]),
    spentMs: tasks.map((_, index) => (index === 0 && dice.chance(0.2) ? 2500 : 0)),
    callAsOrdinary: true,
  };
}

/** The caller's jobs, and then seeded scenarios. */
export function* trialsFor(switches, scenarios = 500) {
  const { set, get, entry } = callsFor(switches);
  const numbers = [set, get, ...Object.values(entry ?? {})].join();
  const { lists } = ARGUMENTS[switches.calls];
  const probes = { find: [lists[0]], refusals: lists, pointers: [], family: [lists[0]] };
  if (switches.calls === "two-deadlines") probes.result = [lists[0], "453", "0,0", "3500,0"];
  for (const [name, args] of Object.entries(probes))
    yield { kind: "program", name, argv: ["/stf/caller", name, numbers, ...args], uid: 0, limitMs: 10_000 };
  const dice = new Dice(1);
  for (let count = 0; count < scenarios; count++) yield randomScenario(dice, switches, `trial-${count}`);
}

function recordIn(text) {
  const record = new GuestRecord();
  for (const line of text.split("\n")) if (line.startsWith(GUEST_PREFIX)) record.read(line.slice(GUEST_PREFIX.length));
  return record;
}

/** In seconds: when the task died, and the CPU time that it had got by each second. */
function courseOf({ death, runs }) {
  let whole = 0;
  let next = 0;
  const got = Array.from({ length: DURATION_MS / 1000 }, (_, second) => {
    const until = (second + 1) * 1e6;
    for (; runs[next]?.to <= until; next++) whole += runs[next].to - runs[next].from;
    return (whole + Math.max(0, until - (runs[next]?.from ?? until))) / 1e6;
  });
  return [Math.min(death?.at ?? Infinity, DURATION_MS * 1000) / 1e6, ...got];
}

/** The most seconds by which any task fared differently. Another answer from a call, or a crash, is infinitely far. */
export function secondsApart(oneText, otherText) {
  const [one, other] = [oneText, otherText].map(recordIn);
  // A result's line also tells when it was asked.
  const answers = ({ complete, output }) => [
    complete,
    ...output.map((line) => line.replace(/^result \d+ (\S+).*/, "$1")),
  ];
  if (answers(one).join() !== answers(other).join()) return Infinity;
  const gaps = [...one.tasks].flatMap(([index, task]) => {
    const course = courseOf(other.task(index));
    return courseOf(task).map((seconds, at) => Math.abs(seconds - course[at]));
  });
  return Math.max(0, ...gaps);
}
