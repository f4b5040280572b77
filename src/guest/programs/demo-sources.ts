// The sources of a policy's demos.
import { basename } from "node:path";
import { fillTemplate } from "../../host/package.ts";
import { printable } from "../../host/words.ts";
import { type Demo, demosOf, GREEDY, refusedCalls, showsScore, spinOf } from "../../judge/cases/demos.ts";
import { simulate } from "../../judge/model/model.ts";
import { isKilled, type TaskLife } from "../../judge/model/timeline.ts";
import { callNames, LEFT } from "../../policy/description.ts";
import { cString } from "../../policy/emit/c-text.ts";
import { paramsMembers } from "../../policy/emit/calls.ts";
import { type HandoutDemo, handoutOf } from "../../policy/handout.ts";
import type { Policy } from "../../policy/policy.ts";
import { type Calls, numbersOf } from "../../spec/job.ts";
import { formatCArgs, scaleOf } from "../../spec/parameters.ts";

export function demoList(policy: Policy): Demo[] {
  return demosOf(policy, handoutOf(policy).demos);
}

/** The one to try first, among these demos or their jobs. */
export function mainDemo(demos: { name: string }[]): string {
  return ["handout", "order"].find((best) => demos.some(({ name }) => basename(name) === best)) ?? "params";
}

/** With this kernel's call numbers. */
export function demoSources(calls: Calls, policy: Policy, demos = demoList(policy)): Map<string, Buffer> {
  const { parameters } = policy;
  const { set } = policy.calls;
  const hasScore = showsScore(policy);
  const describe = parameters.map(({ type, label, field, unit = "" }) => {
    return `\tdemo_append(text, "${label}", params->${field}, ${type === "char" ? "NULL" : `"${unit}"`});`;
  });
  const files = {
    Makefile: fillTemplate("demos/Makefile", { names: demos.map(({ name }) => name).join(" "), main: mainDemo(demos) }),
    "task_params.h": header(policy, calls),
    "demo.h": fillTemplate("demos/demo.h", { set, score: hasScore ? scoreMacros(policy) : "" }),
    "demo.c": fillTemplate("demos/demo.c", {
      set,
      mayLeave: String(Number(policy.ends.names.includes(LEFT))),
      describe: describe.join("\n"),
      scoreWords: hasScore ? ", so S=%.0fms" : "",
      score: hasScore ? ", DEMO_S(*params, 0)" : "",
      arguments: parameters.map(({ field }) => `params->${field}`).join(", "),
    }),
    ...Object.fromEntries(demos.map((demo) => [`${demo.name}.c`, sourceOf(policy, demo)])),
  };
  return new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));
}

/** A double holds any deadline's milliseconds, and C89 has no wider integer. */
function scoreMacros({ parameters, order }: Policy): string {
  const inC = (name: string): string => {
    const parameter = parameters.find((each) => each.name === name);
    if (!parameter) return name === "used" ? "(used)" : "DEMO_R(params, used)";
    return `(params).${parameter.field}${scaleOf(parameter) > 1 ? " * 1000.0" : ""}`;
  };
  return fillTemplate("demos/score.h", { runtime: inC("runtime"), sum: (order.sum ?? "").replace(/[a-z]+/g, inC) });
}

function header(policy: Policy, calls: Calls): string {
  const numbers = numbersOf(calls, policy.calls.results);
  const takes = [policy.parameters.map(({ type, field }) => [type, field]), [["struct d_params *", "params"]]];
  const wrappers = callNames(policy).map((name, at) => {
    const own = takes[at] ?? [];
    return fillTemplate("demos/call.h", {
      name,
      number: String(numbers[at]),
      parameters: own.map(([, word]) => word).join(", "),
      arguments: [`__NR_${name}`, ...own.map(([type, word]) => `(${type})(${word})`)].join(", "),
    });
  });
  return fillTemplate("demos/task_params.h", { members: paramsMembers(policy.parameters), calls: wrappers.join("\n") });
}

function sourceOf(policy: Policy, demo: Demo): string {
  if (demo.kind === "tasks") return castSource(policy, demo);
  const { parameters, calls } = policy;
  const { kind, shows, args } = demo;
  const hasScore = showsScore(policy);
  return fillTemplate(`demos/${kind}.c`, {
    shows,
    get: calls.get,
    args: formatCArgs(parameters, args),
    greedy: String(GREEDY),
    refused: refusedCalls(policy, args)
      .map((call) => `\tREFUSED(${call});`)
      .join("\n"),
    spin: String(spinOf(policy, args)),
    progress: hasScore ? '"R=%ldms S=%.0fms", DEMO_R(kept, used), DEMO_S(kept, used)' : '"A has spun for %ldms", used',
    results: calls.results.map((call) => `\n\t\tdemo_say("${call}() gives %ld", (long)${call}());`).join(""),
    figures: hasScore ? "R and S" : "parameters",
  });
}

function castSource(policy: Policy, { name, shows, cast, why = `Shows ${shows}.`, expect }: HandoutDemo): string {
  const rows = cast.tasks.map(({ name, args, startMs, steps }) => {
    const [sleep, spin] = ["sleep", "spin"].map((kind) => steps.find((step) => step.kind === kind));
    const times = [startMs, sleep && "ms" in sleep ? sleep.ms : 0, spin && "ms" in spin ? spin.ms : "FOREVER"];
    return `\t{ "${name}", { ${formatCArgs(policy.parameters, args)} }, ${times.join(", ")} },`;
  });
  const ends = simulate(cast, policy).tasks.toSorted((a, b) => a.end - b.end);
  return fillTemplate("demos/tasks.c", {
    why: printable(why).replace(/\*(?=\/)|\/(?=\*)/g, "$& "),
    labels: policy.parameters.map(({ label }) => label).join(", "),
    tasks: rows.join("\n"),
    title: cString(`${name}: ${expect ?? `by the model, ${ends.map(foretell).join(", ")}`}`),
  });
}

function foretell(life: TaskLife): string {
  const how = isKilled(life) ? `is killed as ${life.outcome}` : life.outcome === LEFT ? "becomes ordinary" : "exits";
  return `${life.name} ${how} at ${Math.round(life.end / 1000)} ms`;
}
