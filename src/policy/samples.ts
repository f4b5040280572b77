// Arguments with which a guest's program can exercise a policy that it knows nothing of.
import { UserError } from "../host/errors.ts";
import { seeded } from "../host/random.ts";
import { acceptedArgs, anyArgs } from "../spec/arguments-random.ts";
import { Dice } from "../spec/dice.ts";
import type { Args } from "../spec/parameters.ts";
import { ALIVE } from "./description.ts";
import type { Policy } from "./policy.ts";
import { PolicyTask } from "./task.ts";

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

/** The same for the same policy. */
export function samplesOf(policy: Policy): Samples {
  const dice = new Dice(seeded(1));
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
  const best = (list: Args[], merit: (args: Args) => number): Args =>
    list.reduce((a, b) => (merit(b) > merit(a) ? b : a));
  const refused = [0.2, 0.5, 0.8]
    .flatMap((oddness) => Array.from({ length: DRAWS }, () => anyArgs(dice, policy, time, oddness)))
    .filter((args) => !policy.accepts(args));
  const lasting = best(all, life);
  const others = [...everyday.slice(0, 12), ...odd.slice(0, 8), ...refused.slice(0, 8), ...refused.slice(-8)];
  return {
    lasting,
    brief: best(all, (args) => Math.min(life(args), 2)),
    extreme: best(all, (args) => args.reduce((sum, value) => sum + Math.abs(value), 0)),
    refused: refused[0] ?? lasting,
    others: [...new Map(others.map((args) => [args.join(), args])).values()],
  };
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
