// Checks a file's functions as a whole, and works out its Description.
import { type Parameter, runtimeIndex, sameKeys, scaleOf } from "../../spec/parameters.ts";
import type { Description, Range } from "../description.ts";
import { type FieldTable, fieldsOf, rangeOfType } from "../fields.ts";
import { Analysis, type Estimate, type Facts } from "./analyse.ts";
import type { PolicyFile } from "./file.ts";
import { intersection, isEmpty } from "./range.ts";
import { quote, Refusal } from "./refusal.ts";
import type { Compiled, Term } from "./term.ts";

export interface Program extends PolicyFile {
  parameters: Parameter[];
  description: Description;
  fields: FieldTable;
  /** The C for the time since the call, and for the CPU time, at which a task ends. Undefined: none ever does. */
  timeLimit: string | "search" | undefined;
  cpuLimit: string | "search" | undefined;
}

const EXHAUSTED = "(task->remaining <= 0LL)";

/** A file without parameters takes them from `defaults`, with its validation and its ends unless it has its own. */
export function describe(own: PolicyFile, defaults: PolicyFile): Program {
  const base = own.parameters ? own : defaults;
  const parameters = base.parameters ?? [];
  const valid = own.valid ?? base.valid;
  const { verdict, ends: names } = own.verdict ? own : base;
  const { ranges, facts } = acceptedBy(valid, parameters);
  const fields = fieldsOf(parameters, ranges);
  const analysed = (term: Term, known = facts): Estimate => new Analysis(fields).valueOf(term, known);

  for (const [at, { result }] of own.results.entries()) {
    if (analysed(result).range[0] >= 0) continue;
    const reason = `the result of ${own.calls.results[at]} can be negative, which the caller would take for an error`;
    const reads = (name: string): boolean => termsOf(result).some((term) => term.op === "field" && term.name === name);
    const clocks =
      reads("elapsed") && reads("used") ? " The compiler does not assume that elapsed is at least used." : "";
    throw new Refusal(result.node, reason, `Return Math.max(x, 0).${clocks}`);
  }
  const moves = own.score ? analysed(own.score.result).elapsed !== "still" : false;
  const ends = verdict && checkEnds(verdict, analysed(verdict.result));
  const exhausted = new Map([...facts, ["task->remaining", [0, 0] as const]]);
  const budgeted = Boolean(verdict && runtimeIndex(parameters) >= 0 && analysed(verdict.result, exhausted).range[0]);
  const { timeLimit, cpuLimit } = (verdict && ends?.range[1] && limitsOf(verdict, ends, fields, analysed)) || {};
  // Saved logs are read by this, so it must stay as it is.
  const keepsDefaults =
    sameKeys(parameters, defaults.parameters ?? []) &&
    valid?.body === defaults.valid?.body &&
    verdict?.body === defaults.verdict?.body;
  const description: Description = {
    calls: own.calls,
    parameters,
    ranges,
    validWhen: valid && plainText(valid.result),
    constants: own.literals,
    order: {
      scored: Boolean(own.score),
      sum: own.score && plainText(own.score.result),
      inSeconds: keepsDefaults && !moves,
      moves,
      ...own.order,
    },
    ends: {
      names: verdict ? names : [],
      budgeted,
      watched: Boolean(ends?.watched),
      timeLimit: parameters.findIndex(({ name }) => timeLimit === `task->${fields.get(name)?.member}`),
    },
  };
  return { ...own, parameters, valid, verdict, description, fields, timeLimit, cpuLimit };
}

/** Undefined for a term that needs brackets, or has more than sums, comparisons and "&&". */
function plainText(term: Term): string | undefined {
  if (term.op === "field") return term.name;
  if (term.op === "literal") return term.c.replace("LL", "");
  if (!("b" in term) || !/^([-+]|[<>]=?|&&)$/.test(term.op) || (term.op === "-" && "b" in term.b)) return undefined;
  const [a, b] = [plainText(term.a), plainText(term.b)];
  return a && b && `${a} ${term.op} ${b}`;
}

/** What the other functions may take for granted. */
function acceptedBy(valid: Compiled | undefined, parameters: Parameter[]): { ranges: Range[]; facts: Facts } {
  if (!valid) return { ranges: parameters.map(rangeOfType), facts: new Map() };
  const fields = fieldsOf(parameters);
  const clock = termsOf(valid.result).find((term) => term.op === "field" && !fields.get(term.name)?.declared);
  if (clock) {
    const fix = "Use the parameters alone. To end a task later, use verdict().";
    throw new Refusal(clock.node, `valid() runs before the task has joined, so it has no ${quote(clock.node)}`, fix);
  }
  new Analysis(fields).valueOf(valid.result, new Map());
  const facts = new Analysis(fields).assume(valid.result, true, new Map());
  const ranges = parameters.map((parameter): Range => {
    const { member, range } = fields.get(parameter.name) ?? { member: "", range: rangeOfType(parameter) };
    const [least, most] = intersection(range, facts?.get(`task->${member}`));
    return [Math.ceil(least / scaleOf(parameter)) + 0, Math.floor(most / scaleOf(parameter)) + 0];
  });
  if (facts && !ranges.some(isEmpty)) return { ranges, facts };
  const fix = "Check its comparisons. It reads every time in milliseconds, whatever the call's unit.";
  throw new Refusal(valid.result.node, "valid() accepts no call at all", fix);
}

/** The kernel finds when a sleeping task ends by halving, which needs an end that holds from then on. */
function checkEnds({ result }: Compiled, value: Estimate): Estimate {
  if (value.elapsed !== "unknown") return value;
  const node = value.lostAt ?? result.node;
  throw new Refusal(
    node,
    `${quote(node)} could make an end come and go as time passes, so no timer can be set for it`,
    'Write an end that stays true once it is, such as "task.elapsed >= limit": use no === or % on elapsed, ' +
      'do not bound it from both sides, and choose with Math.min or Math.max in place of "?:".',
  );
}

/** A limit that can be read off the text spares the kernel a search. */
function limitsOf(
  { result }: Compiled,
  ends: Estimate,
  fields: FieldTable,
  analysed: (term: Term) => Estimate,
): Pick<Program, "timeLimit" | "cpuLimit"> {
  const conditions: Term[] = [];
  let rest = result;
  for (; rest.op === "?" && rest.a.op === "literal" && rest.a.value; rest = rest.b) conditions.push(rest.condition);
  const isChain = rest.op === "literal" && !rest.value;
  const exhausts = (term: Term): boolean => term.c === EXHAUSTED && (fields.get("runtime")?.range[0] ?? 0) > 0;
  const [timed, another] = conditions.filter((term) => !exhausts(term));
  const isFixed = (term: Term): boolean => !/task->(elapsed|used|remaining)\b|_v\d/.test(term.c);
  const limit = timed?.op === ">=" && timed.a.c === "task->elapsed" && isFixed(timed.b) ? timed.b : undefined;
  if (isChain && !another && (!timed || (limit && analysed(limit).range[0] > 0 && analysed(limit).range[1] < 2 ** 42)))
    return { timeLimit: limit?.c, cpuLimit: conditions.some(exhausts) ? "task->arg_runtime" : undefined };
  return {
    timeLimit: "search",
    cpuLimit: ends.watched || ["still", "falls"].includes(ends.used) ? undefined : "search",
  };
}

/** A term and all its parts, with those of the helpers that it calls. */
function termsOf(term: Term, found = new Set<Term>()): Term[] {
  if (found.has(term)) return [];
  found.add(term);
  const parts = Object.values(term).filter((part): part is Term => typeof part === "object" && "op" in part);
  const called = term.op === "call" ? [...term.args, term.callee.result] : [];
  return [term, ...[...parts, ...called].flatMap((part) => termsOf(part, found))];
}
