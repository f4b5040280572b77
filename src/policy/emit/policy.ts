// kernel/stf/policy.h: the policy's functions, and the macros by which the core leaves out what it does not need.
import { fillTemplate, readShipped } from "../../host/package.ts";
import { deadlineIndex, INT_MAX, runtimeIndex, scaleOf } from "../../spec/parameters.ts";
import type { Program } from "../compile/describe.ts";
import { verdictName } from "../compile/expression.ts";
import type { Compiled } from "../compile/term.ts";
import { ALIVE, endWords, LEFT } from "../description.ts";
import { cString } from "./c-text.ts";

const TASK = "const struct stf_policy_task *task";

export function emitPolicy(name: string, program: Program, abi: string): string {
  const { parameters, fields, description } = program;
  const argument = (at: number): string =>
    parameters[at] ? (scaleOf(parameters[at]) > 1 ? `arg[${at}] * 1000LL` : `arg[${at}]`) : "0";
  const runtime = fields.get("remaining") && fields.get("runtime");
  const isPlain = description.ends.budgeted && runtime && runtime.range[0] >= 0 && runtime.range[1] <= INT_MAX;
  const budget = argument(runtimeIndex(parameters));
  const left = "task->arg_runtime - used";
  const called = [program.valid, program.score, program.verdict, ...program.results];
  // Going backwards meets each caller before what it calls.
  const helpers: Compiled[] = [];
  for (const each of program.helpers.toReversed())
    if ([...called, ...helpers].some((caller) => caller?.body.includes(`${each.name}(`))) helpers.unshift(each);
  return fillTemplate("generated/policy.h", {
    name: cString(name),
    abi,
    macros: Object.entries(macrosOf(program))
      .map(([macro, value]) => `#define STF_POLICY_${macro} ${typeof value === "boolean" ? Number(value) : value}`)
      .join("\n"),
    verdicts: [ALIVE, ...description.ends.names].map((end) => `\t${verdictName(end)}`).join(",\n"),
    fields: [...fields.values()].map(({ member }) => `\ts64 ${member};`).join("\n"),
    deadline: argument(deadlineIndex(parameters)),
    mostUsed: isPlain
      ? budget
      : description.ends.budgeted
        ? `stf_policy_min(stf_policy_max(${budget}, 0), ${INT_MAX})`
        : `${INT_MAX}`,
    declare: [
      ...parameters.map((each, at) => `\ttask->${fields.get(each.name)?.member} = ${argument(at)};`),
      ...(fields.has("absoluteDeadline") ? ["\ttask->absolute_deadline = called_at + stf_policy_deadline(arg);"] : []),
    ].join("\n"),
    use: runtime
      ? `\n\ttask->remaining = ${isPlain && program.cpuLimit !== "search" ? left : `stf_policy_max(${left}, 0)`};`
      : "",
    helpers: [...helpers, ...program.results].map(definition).join(""),
    valid: program.valid?.body ?? "\treturn 1;",
    score: program.score?.body ?? "\treturn 0;",
    verdict: program.verdict?.body ?? `\treturn ${verdictName(ALIVE)};`,
    timeLimit: limitBody(program.timeLimit, "time"),
    cpuLimit: limitBody(program.cpuLimit, "cpu"),
  });
}

function macrosOf({ description, fields, timeLimit, cpuLimit }: Program): Record<string, string | number | boolean> {
  const { parameters, order, ends } = description;
  const list = (texts: string[]): string => texts.map(cString).join(", ");
  return {
    PARAMS: parameters.length,
    LABELS: list(parameters.map(({ label }) => label)),
    UNITS: list(parameters.map(({ unit }) => unit ?? "")),
    CHARS: parameters.reduce((bits, { type }, at) => bits | (Number(type === "char") << at), 0),
    END_WORDS: list(ends.names.map(endWords)),
    RESULTS: description.calls.results.length,
    HAS_RUNTIME: fields.has("remaining"),
    BUDGETED: ends.budgeted,
    SCORED: order.scored,
    SCORE_IS_TIME: order.inSeconds,
    SIGN: order.first === "least" ? "1" : "(-1)",
    MOVES: order.moves,
    TURNS: order.turns,
    SHARES: order.shareBy >= 0,
    GROUP: Math.max(order.shareBy, 0),
    TIME_LIMIT: timeLimit !== undefined,
    TIME_LIMIT_MOVES: timeLimit === "search",
    CPU_LIMIT: cpuLimit !== undefined,
    WATCHED: ends.watched,
    LEAVES: ends.names.includes(LEFT),
  };
}

function definition({ name, variables, body }: Compiled): string {
  return `static s64 ${name}(${[TASK, ...variables.map((each) => `s64 ${each}`)].join(", ")})\n{\n${body}\n}\n\n`;
}

function limitBody(limit: string | undefined, clock: "time" | "cpu"): string {
  if (limit === "search") return readShipped(`templates/generated/search-${clock}.h`).trimEnd();
  return `\treturn ${limit ?? "STF_POLICY_NEVER"};`;
}
