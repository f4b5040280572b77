// Arguments with which a guest's program can exercise a policy that it knows nothing of.
import { UserError } from "../host/errors.ts";
import { acceptedArgs, anyArgs } from "../spec/arguments-random.ts";
import { Dice } from "../spec/dice.ts";
import { type Args, scaleOf } from "../spec/parameters.ts";
import { ALIVE, LEFT } from "./description.ts";
import { rangeOfType } from "./fields.ts";
import type { Policy } from "./policy.ts";
import { firstWhere, PolicyTask } from "./task.ts";

/** A task with any accepted ones lives for a while, whether it runs or not. */
export interface Samples {
  /** With these it lives as long as any, up to minutes. */
  lasting: Args;
  /** Everyday ones, with which the passing of time soon makes a difference. */
  brief: Args;
  /** The largest that are accepted. */
  extreme: Args;
  /** Accepted only if no refused ones were found. */
  refused: Args;
  /** Of all kinds, and refused ones too. */
  others: Args[];
}

/** How long a task may be able to live, in milliseconds. One that cannot reach the first is no sample. */
const LIVES = [50, 300, 2000, 10_000, 300_000];
const DRAWS = 300;
const MARK = "@";
/** A probe waits for an end only if spinning brings it this soon, or sleeping does. */
const [SPIN_MS, SLEEP_MS] = [500, 5000];

/** The same for the same policy. */
export function samplesOf(policy: Policy): Samples {
  const dice = new Dice(1);
  const time = (): number => dice.between(1, 1000);
  const life = (args: Args): number => {
    const task = new PolicyTask(policy, args);
    const lives = (ms: number): boolean =>
      task.timeLimit() > ms && [1, ms / 5, ms / 2, ms].every((at) => task.verdict(at, at) === ALIVE);
    return [...LIVES.map(lives), false].indexOf(false);
  };
  const draw = (oddness: number): Args[] =>
    Array.from({ length: DRAWS }, () => acceptedArgs(dice, policy, time, oddness) ?? []).filter(
      (args) => args.length > 0 && life(args) > 0,
    );
  const [everyday, odd] = [draw(0), draw(0.8)];
  const all = [...everyday, ...odd];
  if (all.length === 0) {
    throw new UserError(
      `${policy.file}: no arguments were found that the policy accepts and with which a task lives for ${LIVES[0]} ms`,
      "Check valid() and verdict(), or name scenarios of your own to test.",
    );
  }
  const best = (merit: (args: Args) => number): Args => ranked(all, merit)[0] as Args;
  const refused = [0.2, 0.5, 0.8]
    .flatMap((oddness) => Array.from({ length: DRAWS }, () => anyArgs(dice, policy, time, oddness)))
    .filter((args) => !policy.accepts(args));
  const lasting = best(life);
  const others = [...everyday.slice(0, 12), ...odd.slice(0, 8), ...refused.slice(0, 8), ...refused.slice(-8)];
  return {
    lasting,
    brief: best((args) => Math.min(life(args), 2)),
    extreme: best((args) => args.reduce((sum, value) => sum + Math.abs(value), 0)),
    refused: refused[0] ?? lasting,
    others: distinct(others),
  };
}

/** For the probes: `brief` ends as soon as leaves them time to look, and `others` begin with the edges of what is accepted. */
export function probeSamples(policy: Policy): Samples {
  const samples = samplesOf(policy);
  const lives = (args: Args): boolean => (spinEnd(policy, args)?.ms ?? Infinity) >= 50 && sleepEnd(policy, args) >= 100;
  const length = (args: Args): number =>
    (spinEnd(policy, args)?.ms ?? 2 * SPIN_MS) * SLEEP_MS + Math.min(sleepEnd(policy, args), SLEEP_MS);
  const everyday = drawn(policy, (dice) => dice.oneOf([50, 100, 300]));
  const brief = ranked(everyday, (args) => -length(args)).find(lives) ?? samples.brief;
  const edges = [brief, samples.extreme].flatMap((args) => edgeArgs(policy, args));
  const tried = edges.filter((args) => !policy.accepts(args) || lives(args));
  return { ...samples, brief, others: distinct([...tried, ...samples.others]) };
}

/** In milliseconds, for a task with the brief sample. */
export function probeTimes(
  policy: Policy,
  { brief }: Samples,
): Record<"outspin" | "outsleep" | "rest" | "span", number> {
  const limit = new PolicyTask(policy, brief).timeLimit();
  return {
    // Enough spinning, and enough sleep, to pass its end.
    outspin: (spinEnd(policy, brief)?.ms ?? 50) + 10,
    outsleep: limit > SLEEP_MS ? 0 : limit + 100,
    // A sleep that it survives after 40 ms of spinning, but not twice.
    rest: limit > SLEEP_MS ? 0 : Math.floor(((sleepEnd(policy, brief) - 40) * 5) / 6),
    // The time over which its computed values are read.
    span: Math.min(limit, 6000),
  };
}

/** How a lone task that spins ends, if it does so soon. */
export function spinEnd(policy: Policy, args: Args): { ms: number; isKill: boolean } | undefined {
  const task = new PolicyTask(policy, args);
  for (let ms = 0; ms <= SPIN_MS; ms++)
    if (task.verdict(ms, ms) !== ALIVE) return { ms, isKill: task.verdict(ms, ms) !== LEFT };
  return undefined;
}

/** When it ends if it sleeps, at once or after 40 ms of spinning. */
function sleepEnd(policy: Policy, args: Args): number {
  const task = new PolicyTask(policy, args);
  return Math.min(task.timeLimit(), task.timeLimit(40, 40));
}

/** Each argument in turn: on both sides of where the policy begins to refuse it, negative, and past 32 bits of milliseconds. */
function edgeArgs(policy: Policy, good: Args): Args[] {
  return policy.parameters.flatMap((parameter, at) => {
    const [own = 0, [least, most]] = [good[at], rangeOfType(parameter)];
    const edges = [least, most].flatMap((far) => {
      const step = Math.sign(far - own);
      const refused = firstWhere(0, Math.abs(far - own), (by) => !policy.accepts(good.with(at, own + step * by)));
      return refused < Infinity ? [own + step * (refused - 1), own + step * refused] : [far];
    });
    const values = [...edges, -1, Math.ceil(2 ** 32 / scaleOf(parameter))];
    return values.filter((value) => value >= least && value <= most).map((value) => good.with(at, value));
  });
}

/** Different accepted arguments, whose milliseconds `time` draws. */
export function drawn(policy: Policy, time: (dice: Dice) => number): Args[] {
  const dice = new Dice(1);
  return distinct(Array.from({ length: 50 }, () => acceptedArgs(dice, policy, () => time(dice), 0)));
}

/** The greatest merit first, and equals in their order. */
export function ranked<T>(list: T[], merit: (item: T) => number): T[] {
  const rated = list.map((item) => ({ item, merit: merit(item) }));
  return rated.sort((a, b) => b.merit - a.merit).map(({ item }) => item);
}

/** Without repeats, and without the draws that failed. */
export function distinct(drawn: (Args | undefined)[]): Args[] {
  return [...new Map(drawn.filter((args) => args !== undefined).map((args) => [args.join(), args])).values()];
}

/** As one word of a command line, which read_samples() in templates/guest/lib.c takes apart. */
export function formatSamples({ lasting, brief, extreme, refused, others }: Samples): string {
  return MARK + [lasting, brief, extreme, refused, ...others].map((args) => args.join(",")).join("/");
}

/** Undefined if the command line has none for this policy. */
export function parseSamples(argv: string[], { parameters }: Policy): Samples | undefined {
  const word = argv.find((each) => /^@[-\d,/]+$/.test(each));
  const lists = word
    ?.slice(MARK.length)
    .split("/")
    .map((list) => list.split(",").map((each) => Number(each) | 0));
  const [lasting, brief, extreme, refused, ...others] = lists ?? [];
  if (!lasting || !brief || !extreme || !refused || lists?.some(({ length }) => length !== parameters.length))
    return undefined;
  return { lasting, brief, extreme, refused, others };
}
