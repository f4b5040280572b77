// A policy's functions as plain data, which can be changed and run without the compiler.

import { ALIVE, type Formula, type Formulas } from "../description.ts";
import type { Program } from "./describe.ts";
import { verdictName } from "./expression.ts";
import type { Compiled, Term } from "./term.ts";

const LONGEST_TEXT = 70;

export function formulasOf({ valid, score, verdict, results, description }: Program): Formulas {
  const verdicts = new Map([ALIVE, ...description.ends.names].map((name) => [verdictName(name), name]));
  const all: Formula[] = [];
  const places = new Map<Term, number>();
  const placeOf = (term: Term): number => {
    const known = places.get(term);
    if (known !== undefined) return known;
    const [parts, names] = partsOf(term);
    const text = term.node.getText().replace(/\s+/g, " ");
    const formula: Formula = {
      op: term.op,
      type: term.type,
      parts: parts.map(placeOf),
      names,
      ...(term.op === "literal" && { value: verdicts.get(term.c) ?? term.value }),
      text: text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text,
    };
    places.set(term, all.push(formula) - 1);
    return all.length - 1;
  };
  const rootOf = (compiled: Compiled | undefined): number | undefined => compiled && placeOf(compiled.result);
  return {
    valid: rootOf(valid),
    score: rootOf(score),
    verdict: rootOf(verdict),
    results: results.map(({ result }) => placeOf(result)),
    all,
  };
}

function partsOf(term: Term): [parts: Term[], names: string[]] {
  if (term.op === "field") return [[], [term.name]];
  if (term.op === "variable") return [[], [term.c]];
  if (term.op === "const") return [[term.rest, term.value], [term.variable]];
  if (term.op === "call") return [[term.callee.result, ...term.args], term.callee.variables];
  if (term.op === "?") return [[term.condition, term.a, term.b], []];
  return ["b" in term ? [term.a, term.b] : "a" in term ? [term.a] : [], []];
}
