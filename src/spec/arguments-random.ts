// Random arguments for a policy of which only the description is known.
import type { Dice } from "./dice.ts";
import { type Args, INT_MAX, type Parameter, scaleOf } from "./parameters.ts";
import type { Subject } from "./scenario/scenario.ts";

const TRIES = 500;

/** Undefined if none were found. `time` draws an everyday number of milliseconds. */
export function acceptedArgs(dice: Dice, policy: Subject, time: () => number, oddness = 0.08): Args | undefined {
  for (let tries = 0; tries < TRIES; tries++) {
    const args = anyArgs(dice, policy, time, Math.max(oddness, (4 * tries) / TRIES - 0.5));
    if (policy.accepts(args)) return args;
  }
  return undefined;
}

/** Each is an everyday value, or with the chance `oddness` one at an edge or of any size. */
export function anyArgs(
  dice: Dice,
  { parameters, ranges, constants }: Subject,
  time: () => number,
  oddness: number,
): Args {
  return parameters.map((parameter, at) => {
    const [least, most] = ranges[at] ?? [0, 0];
    if (!dice.chance(Math.min(oddness, 0.8))) {
      const value = everyday(dice, parameter, time);
      if (value >= least && value <= most) return value;
      // As far from the nearer bound as it was from nothing.
      const step = (parameter.type === "char" ? value - 65 : value) % (most - least + 1);
      return value < least || parameter.type === "char" ? least + step : most - step;
    }
    const edges = [least, most, 0, ...constants.flatMap((each) => [Math.round(each / scaleOf(parameter)), -each])];
    const value = dice.chance(0.6)
      ? dice.oneOf(edges) + dice.oneOf([-1, 0, 0, 1])
      : Math.max(least, Math.min(0, most)) + dice.between(0, 2 ** dice.between(1, 24));
    return parameter.type === "char" ? value & 255 : Math.max(-INT_MAX - 1, Math.min(value, INT_MAX)) + 0;
  });
}

function everyday(dice: Dice, { type, unit }: Parameter, time: () => number): number {
  if (type === "char") return dice.oneOf([65, 65, 66, 66, 67, 68]);
  if (unit) return unit === "s" ? dice.oneOf([1, 1, 2, 2, 3, 5]) : time();
  return dice.chance(0.8) ? dice.between(0, 5) : dice.between(0, 100);
}
