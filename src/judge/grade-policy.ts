// What any policy's file asks of a kernel.
import { UserError } from "../host/errors.ts";
import { ALIVE } from "../policy/description.ts";
import type { Policy } from "../policy/policy.ts";
import { PolicyTask } from "../policy/task.ts";
import { type Args, formatCArgs } from "../spec/parameters.ts";
import { probeValues } from "./expected-probes.ts";
import { callRubric } from "./grade-calls.ts";
import { everydayArgs, refusedArgs, scenarioOf, worker } from "./grade-draw.ts";
import { ms, PROMPT, TOLERATED } from "./grade-life.ts";
import { CROWD, PRIORITY, starvation, WATCHED } from "./grade-ordinary.ts";
import { endParts } from "./grade-policy-ends.ts";
import { orderParts } from "./grade-policy-order.ts";
import { allOf, fail, type Part, pass, type Rubric, unmeasured } from "./grade-requirement.ts";

/** When a sleeping task asks for a computed value, in milliseconds since its call. */
const ASKED_AT = [0, 1500, 3000, 4500, 6000];

/** `omitted` are the requirements for which the model found no scenario. */
export function policyRubric(policy: Policy, needsGuard: boolean): Rubric & { omitted: string[] } {
  const everyday = everydayArgs(policy);
  // With all of the CPU, half of it or none.
  const lives = (args: Args, forMs: number): boolean =>
    [
      [forMs / 2, forMs / 2],
      [forMs, forMs],
      [forMs, 2 * forMs],
      [0, 2 * forMs],
    ].every(([used = 0, elapsed = 0]) => new PolicyTask(policy, args).verdict(used, elapsed) === ALIVE);
  const lasting = everyday.filter((args) => lives(args, WATCHED + TOLERATED));
  // With values that differ, a getter that swaps two of them shows.
  const good = [...lasting, ...everyday.filter((args) => lives(args, 100))].sort(
    (a, b) => new Set(b).size - new Set(a).size,
  )[0];
  if (!good)
    throw new UserError(
      `${policy.file}: no arguments were found that the policy accepts and with which a task lives`,
      "Check valid() and verdict().",
    );
  const calls = callRubric({
    setter: policy.calls.set,
    getter: policy.calls.get,
    sizes: policy.parameters.map(({ type }) => (type === "char" ? 1 : 4)),
    good,
    bad: refusedArgs(policy, good),
    refuses: "arguments that the policy refuses",
    show: (args) => formatCArgs(policy.parameters, args),
  });

  const [first] = lasting;
  const crowded = first ? [scenarioOf(policy, "crowded", [worker(0, 0, first, 0, WATCHED)], CROWD)] : [];
  const modest = first ? [scenarioOf(policy, "modest", [worker(0, 0, first, WATCHED, 100)], 1)] : [];
  const parts: Part[] = [
    ...policy.calls.results.map((name, index) => resultPart(policy, everyday, name, index)),
    { requirement: PRIORITY, scenarios: crowded },
    ...orderParts(policy, everyday, [PRIORITY.name, ...policy.ends.names]),
    ...endParts(policy, everyday),
    { requirement: starvation(needsGuard), scenarios: modest },
  ];
  const kept = parts.filter(({ scenarios, probes }) => probes ?? scenarios.length > 0);
  const names = kept.map(({ requirement }) => requirement.name);
  const requirements = kept.map(({ requirement }) => ({
    ...requirement,
    after: requirement.after?.filter((name) => name === "calls" || names.includes(name)),
  }));
  return {
    requirements: [...calls.requirements, ...requirements],
    scenarios: kept.flatMap(({ scenarios }) => scenarios),
    probes: Object.assign({}, calls.probes, ...kept.map(({ probes }) => probes)),
    fitOf: calls.fitOf,
    omitted: parts.filter((part) => !kept.includes(part)).map(({ requirement }) => requirement.name),
  };
}

/** The call is tried with the arguments under which its value changes most often. */
function resultPart(policy: Policy, everyday: Args[], name: string, index: number): Part {
  const timesFor = (args: Args): number[] =>
    ASKED_AT.filter((at) => new PolicyTask(policy, args).verdict(0, at + TOLERATED) === ALIVE);
  const changes = (args: Args): number =>
    new Set(timesFor(args).map((at) => new PolicyTask(policy, args).result(name, 0, at))).size;
  const args = everyday.reduce((best, each) => (changes(each) > changes(best) ? each : best));
  const task = new PolicyTask(policy, args);
  const job = `result-${index + 1}`;
  const call = `${policy.calls.set}(${formatCArgs(policy.parameters, args)})`;
  return {
    scenarios: [],
    probes: { [job]: [args.join(), String(index), ...timesFor(args).map((at) => `${at && 1500},0`)] },
    requirement: {
      name,
      claim: `${name} gives the value that the policy computes`,
      expected: `after ${call}, its value is the policy's at that time, give or take ${ms(TOLERATED)}`,
      needs: [job],
      after: ["calls"],
      judge({ record }) {
        const answers = probeValues(record.output, "result");
        if (answers.length < timesFor(args).length) return unmeasured(`the task did not live to ask, after ${call}`);
        const judged = answers.map(([at = 0, value = 0]) => {
          const near = [-TOLERATED, -PROMPT, 0, PROMPT, TOLERATED].flatMap((off) =>
            [0, 20].map((used) => task.result(name, used, at + off)),
          );
          const seen = `after ${ms(at)} it gave ${value}`;
          return value >= Math.min(...near) && value <= Math.max(...near)
            ? pass(seen)
            : fail(`${seen}, not ${task.result(name, 0, at)}`);
        });
        return allOf(...judged);
      },
    },
  };
}
