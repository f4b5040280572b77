// Choosing cases until each mutant is told from each right reading of the policy.
import type { Policy } from "../../policy/policy.ts";
import { ranked } from "../../policy/samples.ts";
import type { Proof } from "../grade/requirement.ts";
import type { Mutant } from "./mutants.ts";

/** How clearly a case shows a mutant's fault. Between the two, it shows a difference that a right kernel may have too. */
export const [NOTHING, FAULT] = [0, 1];

export interface Search<C, M extends Mutant> {
  mutants: M[];
  readings: Policy[];
  /** Undefined for a draw that is of no use. `nearMiss` has shown a mutant most clearly so far, and may be varied. */
  draw(nearMiss: C | undefined): C | undefined;
  /** After this many draws that tell no further mutant, it gives up; on one that has shown nothing, after a quarter. */
  patience: number;
  shows(each: C): (mutant: M, reading: Policy) => number;
  cost(each: C): number;
  /** Cases that are run in any event. */
  given?: C[];
}

export type Tally = Omit<Proof, "omitted">;

/** How many cases are drawn for each that is taken. */
const BATCH = 24;

export function choose<C, M extends Mutant>(search: Search<C, M>): { cases: C[]; tally: Tally } {
  const { mutants, readings, given = [] } = search;
  type Goal = { mutant: M; reading: Policy; shown: number; by?: C };
  const goals = mutants.flatMap((mutant) => readings.map((reading): Goal => ({ mutant, reading, shown: NOTHING })));
  const toldBy = (each: C, among: Goal[]): Goal[] => {
    const shows = search.shows(each);
    return among.filter((goal) => {
      const shown = shows(goal.mutant, goal.reading);
      if (shown > goal.shown) [goal.shown, goal.by] = [shown, each];
      return shown === FAULT;
    });
  };

  const left = new Set(goals);
  const taken: C[] = [];
  for (const each of given) for (const goal of toldBy(each, [...left])) left.delete(goal);
  let pool: { each: C; told: Goal[] }[] = [];
  for (let idle = 0; left.size > 0 && idle < search.patience; ) {
    // Most of the time would go to mutants that are as right as the policy.
    const sought = [...left].filter(({ shown }) => shown !== NOTHING || idle < search.patience / 4);
    if (sought.length === 0) break;
    for (let count = 0; count < BATCH; count++, idle++) {
      const each = search.draw(count % 2 ? sought[(idle >> 1) % sought.length]?.by : undefined);
      if (each !== undefined) pool.push({ each, told: toldBy(each, sought) });
    }
    pool = ranked(pool, ({ each, told }) => told.filter((goal) => left.has(goal)).length / search.cost(each));
    const [best] = pool;
    if (!best?.told.some((goal) => left.has(goal))) continue;
    taken.push(best.each);
    for (const goal of best.told) left.delete(goal);
    idle = 0;
  }

  // A case that was taken early may tell nothing that the later ones do not.
  const told = new Map([...given, ...taken].map((each) => [each, new Set(toldBy(each, goals))]));
  for (const each of taken.toSorted((a, b) => search.cost(b) - search.cost(a))) {
    const others = [...told].flatMap(([other, own]) => (other === each ? [] : [own]));
    if ([...(told.get(each) ?? [])].every((goal) => others.some((own) => own.has(goal)))) told.delete(each);
  }
  const tally: Tally = { told: 0, untold: [], alike: [] };
  for (const mutant of mutants) {
    const least = Math.min(...goals.filter((goal) => goal.mutant === mutant).map(({ shown }) => shown));
    if (least === FAULT) tally.told++;
    else tally[least === NOTHING ? "alike" : "untold"].push(mutant.cause);
  }
  return { cases: [...told.keys()], tally };
}
