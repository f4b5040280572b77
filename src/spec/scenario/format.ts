import { STF_QUANTUM_MS, STF_RESERVE_MS } from "../abi.ts";
import { formatArg } from "../parameters.ts";
import type { Scenario, ScenarioTask } from "./scenario.ts";

/** A scenario as a file that parses back to it. Defaults are left out. */
export function formatScenario(scenario: Scenario): string {
  const lines = [
    `name: ${JSON.stringify(scenario.name)}`,
    scenario.cpus && `cpus: ${scenario.cpus}`,
    scenario.background > 0 && `background: ${scenario.background}`,
    scenario.quantumMs !== STF_QUANTUM_MS && `quantum: ${scenario.quantumMs}ms`,
    scenario.reserveMs !== STF_RESERVE_MS && `reserve: ${scenario.reserveMs}ms`,
    scenario.durationMs && `duration: ${scenario.durationMs}ms`,
    "tasks:",
    ...scenario.tasks.map((task) => formatTask(task, scenario)),
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

function formatTask({ name, startMs, args, steps }: ScenarioTask, { parameters }: Scenario): string {
  // Outside quotes, "#" would begin a comment.
  const values = parameters.map((parameter, at) => formatArg(parameter, args[at] ?? 0).replace(/^#.*/, '"$&"'));
  const keys = parameters.map((parameter, at) => `${parameter.name}: ${values[at]}`);
  const list = steps.map((step) => (step.kind === "exit" ? "exit" : `{ ${step.kind}: ${step.ms}ms }`));
  const tail = list.length > 0 ? `, steps: [${list.join(", ")}]` : "";
  return `  - { name: ${JSON.stringify(name)}, start: ${startMs}ms, ${keys.join(", ")}${tail} }`;
}
