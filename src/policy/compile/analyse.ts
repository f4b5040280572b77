// Proves what the kernel relies on: that no value overflows, that no divisor is 0, and which way each value moves.
import type { Node } from "ts-morph";
import type { Range } from "../description.ts";
import type { FieldTable } from "../fields.ts";
import {
  COMPARED,
  differenceIf,
  holdsZero,
  intersection,
  isEmpty,
  isPoint,
  magnitude,
  negated,
  rangeOf,
  union,
} from "./range.ts";
import { overflow, quote, Refusal } from "./refusal.ts";
import type { Arithmetic, Comparison, Term } from "./term.ts";
import { either, reversed, scaled, type Trend, together } from "./trend.ts";

export interface Estimate {
  /** A condition is 0 or 1, and a verdict is 1 for any end. */
  range: Range;
  elapsed: Trend;
  used: Trend;
  /** Of a condition: one of its alternatives can turn true with CPU time, and not at a fixed amount of it. */
  watched?: boolean;
  /** Where its trend with `elapsed` was lost. */
  lostAt?: Node | undefined;
}

/** What conditions have shown of some terms, by their C. */
export type Facts = ReadonlyMap<string, Range>;

type Clock = "elapsed" | "used";
type Binary = Extract<Term, { op: Arithmetic | Comparison | "&&" | "||" }>;

/** A helper is analysed at each call, so this also bounds the kernel's work. */
const MAX_STEPS = 200_000;
const TRUE: Estimate = { range: [1, 1], elapsed: "still", used: "still" };
const FALSE: Estimate = { ...TRUE, range: [0, 0] };

export class Analysis {
  /** No two variables of a file share a name, and no function calls itself. */
  private readonly variables = new Map<string, Estimate>();
  private steps = 0;

  constructor(private readonly fields: FieldTable) {}

  valueOf(term: Term, facts: Facts): Estimate {
    if (++this.steps > MAX_STEPS)
      throw new Refusal(term.node, "the policy is too much work to do under the runqueue lock", "Simplify it.");
    const value = this.evaluate(term, facts);
    const narrowed = intersection(value.range, facts.get(term.c));
    const range = isEmpty(narrowed) ? value.range : narrowed;
    if (magnitude(range) > Number.MAX_SAFE_INTEGER) throw overflow(term.node);
    return isPoint(range) ? { ...TRUE, range } : { ...value, range };
  }

  /** The facts where a condition has this truth. Undefined if it cannot. */
  assume(term: Term, truth: boolean, facts: Facts | undefined): Facts | undefined {
    if (!facts) return undefined;
    if (term.op === "!") return this.assume(term.a, !truth, facts);
    if (term.op === "&&" || term.op === "||") {
      const goesOn = term.op === "&&";
      const byBoth = this.assume(term.b, truth, this.assume(term.a, goesOn, facts));
      return truth === goesOn ? byBoth : common(byBoth, this.assume(term.a, truth, facts));
    }
    if (term.op === "?") {
      const [yes, no] = [true, false].map((each) => this.assume(term.condition, each, facts));
      return common(this.assume(term.a, truth, yes), this.assume(term.b, truth, no));
    }
    if (term.op === "const") {
      this.variables.set(term.variable, this.valueOf(term.value, facts));
      return this.assume(term.rest, truth, facts);
    }
    if (!this.valueOf(term, facts).range.includes(Number(truth))) return undefined;
    if (!isComparison(term)) return facts;
    const [a, b] = [this.valueOf(term.a, facts).range, this.valueOf(term.b, facts).range];
    const difference = differenceIf(truth ? term.op : COMPARED[term.op].opposite, differenceOf(term, a, b, facts));
    return new Map([
      ...facts,
      [term.a.c, intersection(a, widened(rangeOf("+", b, difference)))],
      [term.b.c, intersection(b, widened(rangeOf("-", a, difference)))],
      [`(${term.a.c} - ${term.b.c})`, widened(difference)],
      [`(${term.b.c} - ${term.a.c})`, widened(negated(difference))],
    ]);
  }

  private evaluate(term: Term, facts: Facts): Estimate {
    switch (term.op) {
      case "literal":
        return { ...TRUE, range: [term.value, term.value] };
      case "field":
        return {
          range: this.fields.get(term.name)?.range ?? [0, 0],
          elapsed: term.name === "elapsed" ? "rises" : "still",
          used: term.name === "used" ? "rises" : term.name === "remaining" ? "falls" : "still",
        };
      case "variable":
        return this.variables.get(term.c) as Estimate;
      case "const":
        this.variables.set(term.variable, this.valueOf(term.value, facts));
        return this.valueOf(term.rest, facts);
      case "call": {
        const args = term.args.map((each) => this.valueOf(each, facts));
        for (const [at, name] of term.callee.variables.entries()) this.variables.set(name, args[at] as Estimate);
        return this.valueOf(term.callee.result, facts);
      }
      case "negate": {
        const a = this.valueOf(term.a, facts);
        return derived(term, negated(a.range), [a], (clock) => reversed(a[clock]));
      }
      case "abs": {
        const a = this.valueOf(term.a, facts);
        const range: Range = [Math.max(0, a.range[0], -a.range[1]), magnitude(a.range)];
        return derived(term, range, [a], (clock) => scaled(a[clock], a.range));
      }
      case "!":
        return not(term, this.valueOf(term.a, facts));
      case "&&":
        return this.choose(term, term.a, facts, term.b, FALSE);
      case "||":
        return this.choose(term, term.a, facts, TRUE, term.b);
      case "?":
        return this.choose(term, term.condition, facts, term.a, term.b);
      default: {
        const [a, b] = [this.valueOf(term.a, facts), this.valueOf(term.b, facts)];
        return isComparison(term) ? compare(term, a, b, facts) : calculate(term, a, b);
      }
    }
  }

  /** Each side is analysed with what the condition shows of it, and not at all if it is never taken. */
  private choose(term: Term, test: Term, facts: Facts, ...sides: (Term | Estimate)[]): Estimate {
    const condition = this.valueOf(test, facts);
    const [a, b] = sides.map((side, at) => {
      const known = this.assume(test, at === 0, facts);
      return known && ("op" in side ? this.valueOf(side, known) : side);
    });
    if (!a || !b) return a ?? b ?? FALSE;
    const isTruth = term.type === "boolean" || term.type === "verdict";
    if (isTruth && isPoint(a.range)) return a.range[0] ? or(term, condition, b) : and(term, not(term, condition), b);
    if (isTruth && isPoint(b.range)) return b.range[0] ? or(term, not(term, condition), a) : and(term, condition, a);
    const value = derived(term, union(a.range, b.range), [condition, a, b], (clock) =>
      condition[clock] === "still" ? (isTruth ? either : together)(a[clock], b[clock]) : "unknown",
    );
    return isFixed(condition) ? { ...value, watched: Boolean(a.watched || b.watched) } : value;
  }
}

function isComparison(term: Term): term is Binary & { op: Comparison } {
  return term.op in COMPARED;
}

function isFixed({ elapsed, used }: Estimate): boolean {
  return elapsed === "still" && used === "still";
}

/** A bound beyond 2^53 has been rounded, and says nothing. */
function widened([least, most]: Range): Range {
  return [Number.isSafeInteger(least) ? least : -Infinity, Number.isSafeInteger(most) ? most : Infinity];
}

/** What holds whichever of the two holds. */
function common(a: Facts | undefined, b: Facts | undefined): Facts | undefined {
  if (!a || !b) return a ?? b;
  return new Map([...a].map(([c, range]) => [c, union(range, b.get(c) ?? [-Infinity, Infinity])]));
}

function derived(term: Term, range: Range, parts: Estimate[], trendOf: (clock: Clock) => Trend): Estimate {
  const [elapsed, used] = [trendOf("elapsed"), trendOf("used")];
  const lostAt = elapsed === "unknown" ? (parts.find((part) => part.lostAt)?.lostAt ?? term.node) : undefined;
  const watched = used === "rises" ? elapsed !== "still" : used !== "still" && used !== "falls";
  return { range, elapsed, used, watched, lostAt };
}

function not(term: Term, a: Estimate): Estimate {
  return derived(term, [1 - a.range[1], 1 - a.range[0]], [a], (clock) => reversed(a[clock]));
}

function and(term: Term, a: Estimate, b: Estimate): Estimate {
  const value = derived(term, rangeOf("min", a.range, b.range), [a, b], (clock) => together(a[clock], b[clock]));
  return isFixed(a) || isFixed(b) ? { ...value, watched: Boolean(a.watched || b.watched) } : value;
}

function or(term: Term, a: Estimate, b: Estimate): Estimate {
  const value = derived(term, rangeOf("max", a.range, b.range), [a, b], (clock) => either(a[clock], b[clock]));
  return { ...value, watched: Boolean(a.watched || b.watched) };
}

function differenceOf(term: Binary, a: Range, b: Range, facts: Facts): Range {
  const difference = widened(rangeOf("-", a, b));
  const known = intersection(difference, facts.get(`(${term.a.c} - ${term.b.c})`));
  return isEmpty(known) ? difference : known;
}

function compare(term: Binary & { op: Comparison }, a: Estimate, b: Estimate, facts: Facts): Estimate {
  const difference = differenceOf(term, a.range, b.range, facts);
  const can = (op: Comparison): boolean => !isEmpty(differenceIf(op, difference));
  const direction: Range = term.op[0] === ">" ? [1, 1] : term.op[0] === "<" ? [-1, -1] : [-1, 1];
  return derived(term, [Number(!can(COMPARED[term.op].opposite)), Number(can(term.op))], [a, b], (clock) =>
    scaled(together(a[clock], reversed(b[clock])), direction),
  );
}

function calculate(term: Binary, a: Estimate, b: Estimate): Estimate {
  const op = term.op as Arithmetic;
  const divides = ["floor", "ceil", "trunc", "%"].includes(op);
  if (divides && holdsZero(b.range)) {
    const divisor = term.node.getLastChild() ?? term.node;
    const reason = `${quote(divisor)} can be 0, and dividing by it would crash the kernel`;
    throw new Refusal(term.node, reason, 'Divide by Math.max(x, 1), or rule 0 out first with "if" or in valid().');
  }
  return derived(term, rangeOf(op, a.range, b.range), [a, b], (clock) => {
    const [x, y] = [a[clock], b[clock]];
    if (op === "%") return x === "still" && y === "still" ? "still" : "unknown";
    if (op === "*" || divides) return together(scaled(x, b.range), scaled(divides ? reversed(y) : y, a.range));
    return together(x, op === "-" ? reversed(y) : y);
  });
}
