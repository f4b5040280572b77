// The sources of the demos that follow from a policy's file.
import { fillTemplate, readShipped } from "../host/package.ts";
import { type Demo, demosOf } from "../judge/demo-plans.ts";
import { isKilled, type TaskLife } from "../judge/timeline.ts";
import { callNames, LEFT } from "../policy/description.ts";
import { paramsMembers } from "../policy/emit-calls.ts";
import type { Policy } from "../policy/policy.ts";
import { type Calls, numbersOf } from "../spec/job.ts";
import { formatCArgs } from "../spec/parameters.ts";

export function derivedSources(policy: Policy, calls: Calls): Map<string, Buffer> {
  const { parameters } = policy;
  const { set } = policy.calls;
  const demos = demosOf(policy);
  const describe = parameters.map(({ type, label, field, unit = "" }) => {
    return `\tdemo_append(text, "${label}", params->${field}, ${type === "char" ? "NULL" : `"${unit}"`});`;
  });
  const files = {
    Makefile: readShipped("demos/Makefile")
      .replace(/^DEMOS = .*/m, `DEMOS = ${demos.map(({ name }) => name).join(" ")}`)
      .replace("./handout", "./params"),
    "task_params.h": header(policy, calls),
    "demo.h": fillTemplate("demos/demo.h", { set }),
    "demo.c": fillTemplate("demos/demo.c", {
      set,
      mayLeave: String(Number(policy.ends.names.includes(LEFT))),
      describe: describe.join("\n"),
      arguments: parameters.map(({ field }) => `params->${field}`).join(", "),
    }),
    ...Object.fromEntries(demos.map((demo) => [`${demo.name}.c`, sourceOf(policy, demo)])),
  };
  return new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));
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

function sourceOf({ parameters, calls }: Policy, demo: Demo): string {
  const { name, shows, kind } = demo;
  const fill = (values: Record<string, string>): string =>
    fillTemplate(`demos/${kind}.c`, { name, shows, get: calls.get, ...values });
  if (demo.kind === "tasks") {
    const { actors, model } = demo;
    const rows = actors.map(({ args, startMs, sleepMs, workMs }, at) => {
      return `\t{ "${model.tasks[at]?.name}", { ${formatCArgs(parameters, args)} }, ${startMs}, ${sleepMs}, ${workMs} },`;
    });
    const ends = model.tasks.toSorted((a, b) => a.end - b.end).map(foretell);
    return fill({ tasks: rows.join("\n"), expect: `by the model, ${ends.join(", ")}` });
  }
  return fill({
    args: formatCArgs(parameters, demo.args),
    ...(demo.kind === "errors" && { refused: demo.refused.map((call) => `\tREFUSED(${call});`).join("\n") }),
    ...(demo.kind === "params" && {
      spin: String(demo.spinMs),
      results: calls.results.map((call) => `\n\t\tdemo_say("${call}() gives %ld", (long)${call}());`).join(""),
    }),
  });
}

function foretell(life: TaskLife): string {
  const how = isKilled(life) ? `is killed as ${life.outcome}` : life.outcome === LEFT ? "becomes ordinary" : "exits";
  return `${life.name} ${how} at ${Math.round(life.end / 1000)} ms`;
}
