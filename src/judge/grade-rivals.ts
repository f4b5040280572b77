// The orders that a kernel may follow by mistake, and those that are as right as the policy's own.
import type { Fields } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";

export interface Rival {
  /** The mistake, as a likely cause. */
  cause: string;
  policy: Policy;
}

const FAR = 2 ** 45;

function ordered(policy: Policy, score: (task: Fields) => number, turns = false): Policy {
  return {
    ...policy,
    score,
    order: { ...policy.order, scored: true, first: "least", moves: true, turns, shareBy: -1 },
  };
}

/** The policy's score, with the sign that makes the best the least. */
function rankOf({ order, score }: Policy): (task: Fields) => number {
  return (task) => (order.first === "least" ? score(task) : -score(task));
}

export function neverPreempting(policy: Policy): Rival {
  const rank = rankOf(policy);
  return {
    cause: "the running task is never asked to give way, as with resched_task()",
    policy: ordered(policy, (task) => (Number(task.used) > 0 ? -FAR : rank(task))),
  };
}

export function rivalsOf(policy: Policy): Rival[] {
  const { order, parameters, score } = policy;
  const changed = (change: Partial<Policy["order"]>): Policy => ({ ...policy, order: { ...order, ...change } });
  const numberOf = (value: unknown): number => (typeof value === "string" ? value.charCodeAt(0) : Number(value));
  const opposite = order.first === "least" ? "greatest" : "least";
  const scored: Rival[] = [
    { cause: `the task with the ${opposite} score is picked`, policy: changed({ first: opposite }) },
    {
      cause: "the score is worked out once, at the call",
      policy: { ...policy, score: (task) => score({ ...task, used: 0, elapsed: 0, remaining: task.runtime ?? 0 }) },
    },
  ];
  const byOneParameter = parameters.flatMap(({ name }) =>
    [1, -1].map((sign) => ({
      cause: `the task with the ${sign > 0 ? "least" : "greatest"} ${name} is picked`,
      policy: ordered(policy, (task) => sign * numberOf(task[name])),
    })),
  );
  return [
    ...(order.scored ? scored : []),
    { cause: "all tasks take turns as equals", policy: ordered(policy, () => 0, true) },
    { cause: "the task that called first is picked", policy: ordered(policy, (task) => Number(task.calledAt)) },
    ...(order.scored && order.turns
      ? [{ cause: "equal tasks do not take turns", policy: changed({ turns: false }) }]
      : []),
    ...byOneParameter,
    ...parameters.flatMap(({ name }, shareBy) =>
      order.shareBy >= 0 && shareBy !== order.shareBy
        ? [{ cause: `the shares go by ${name}`, policy: changed({ shareBy }) }]
        : [],
    ),
  ];
}

/** The policy with its ties broken in each other way, unless it says that equals take turns. */
export function tieBreakings(policy: Policy): Policy[] {
  if (policy.order.turns || !policy.order.scored) return [];
  const rank = rankOf(policy);
  const { shareBy } = policy.order;
  return [1, -1, 0]
    .map((sign) => ordered(policy, (task) => rank(task) + (sign * Number(task.calledAt)) / 10_000, sign === 0))
    .map((each) => ({ ...each, order: { ...each.order, shareBy } }));
}
