// The reference model, stepped from event to event. Times are microseconds.
import type { Policy } from "../policy/policy.ts";
import type { Scenario } from "../spec/scenario.ts";
import type { Conditions } from "./model-machine.ts";
import { OneCpu } from "./model-one-cpu.ts";
import { SeveralCpus } from "./model-several-cpus.ts";
import type { Timeline } from "./timeline.ts";

export function simulate(scenario: Scenario, policy: Policy, conditions: Conditions = {}): Timeline {
  const Machine = scenario.cpus ? SeveralCpus : OneCpu;
  return new Machine(scenario, policy, conditions).run();
}
