import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { shipped } from "../../host/package.ts";
import { suggest } from "../../host/words.ts";
import { STANDARD_PARAMETERS, sameKeys } from "../parameters.ts";
import { readDocument } from "../text.ts";
import { parseScenarios } from "./parse.ts";
import { randomScenario } from "./random.ts";
import { onCpus, type Scenario, type Subject } from "./scenario.ts";

const BUILT_IN = shipped("qemu/scenarios");
/** These go by their names too, but are no part of the suite. */
const EXAMPLES = shipped("qemu/examples");
const STAND_INS = 16;

/**
 * Each argument is a file, a folder of files, or a built-in scenario's name. None means all built-in ones, or for a
 * policy that those do not suit, the first random ones. Without a policy, they are for Shortest Task First.
 * `cpus` overrules what each says.
 */
export function loadScenarios(args: string[], policy?: Subject, cpus?: number): Scenario[] {
  return scenariosOf(args, policy).map((scenario) => onCpus(scenario, cpus));
}

function scenariosOf(args: string[], policy: Subject | undefined): Scenario[] {
  if (args.length === 0 && policy && !(sameKeys(policy.parameters, STANDARD_PARAMETERS) && policy.ends.budgeted))
    return Array.from({ length: STAND_INS }, (_, at) => randomScenario(1, at + 1, policy));
  return (args.length > 0 ? args : [BUILT_IN])
    .flatMap(filesOf)
    .flatMap((file) => parseScenarios(readDocument(file), file, policy));
}

/** Whether a file of this name counts in a folder of scenarios. */
export function isScenarioFile(name: string): boolean {
  return /\.(ya?ml|json)$/i.test(name) && !/^(\.|(stf|expected)\.)/.test(name);
}

function filesOf(arg: string): string[] {
  const stats = statOf(arg);
  if (stats?.isDirectory()) {
    const names = readdirSync(arg).filter(isScenarioFile);
    if (names.length === 0) throw new UserError(`${arg} holds no .yaml or .json file`, "Check the path.");
    return names.sort().map((name) => join(arg, name));
  }
  if (stats) return [arg];
  const files = [BUILT_IN, EXAMPLES].flatMap(filesOf);
  const known = files.map((file) => basename(file, ".yaml"));
  if (known.includes(arg)) return [files[known.indexOf(arg)] as string];
  const fix = /[./]/.test(arg) ? "Check the path." : `It is no built-in scenario either. ${suggest(arg, known)}`;
  throw new UserError(`${arg}: there is no such file`, fix);
}
