import { basename, extname } from "node:path";
import { UserError } from "../host/errors.ts";
import { statOf } from "../host/files.ts";
import { readShipped } from "../host/package.ts";
import { printable, suggest } from "../host/words.ts";
import { withoutFence } from "../spec/pasted.ts";
import { readDocument } from "../spec/text.ts";
import { generate, precompiled } from "./cache.ts";
import type { Generated } from "./compile/compile.ts";
import { ALIVE, type Fields, type Policy } from "./description.ts";
import { POLICY_NAMES } from "./names.ts";
import { argumentFields } from "./task.ts";

type Exports = Partial<Pick<Policy, "score" | "verdict" | "results">> & {
  parameters?: unknown;
  valid?: (task: Fields) => boolean;
};

export type { Policy };
export { POLICY_NAMES };

export function builtInPolicy(given: string): Policy | undefined {
  const name = given.toLowerCase();
  const file = `policies/${name}.ts`;
  return POLICY_NAMES.includes(name) ? policyOf(name, readShipped(file), file, precompiled(name)) : undefined;
}

/** Shortest Task First, which is the policy wherever none is named. */
export function standardPolicy(): Policy {
  return builtInPolicy("stf") as Policy;
}

/** The value of --policy: a built-in policy's name, or a TypeScript file. */
export async function loadPolicy(nameOrFile: string, work: string): Promise<Policy> {
  const builtIn = builtInPolicy(nameOrFile);
  if (builtIn) return builtIn;
  if (!statOf(nameOrFile)) {
    const otherwise = /[./]/.test(nameOrFile) ? "Check the path." : suggest(nameOrFile, POLICY_NAMES);
    const fix = statOf(`${nameOrFile}.ts`) ? `Did you mean "${nameOrFile}.ts"?` : otherwise;
    throw new UserError(`${nameOrFile} is neither a built-in policy nor a file`, fix);
  }
  const name = basename(nameOrFile, extname(nameOrFile))
    .normalize("NFC")
    .replace(/[^\p{L}\p{N}._-]+/gu, "_");
  return policyFromSource([...name].slice(0, 40).join(""), withoutFence(readDocument(nameOrFile)), nameOrFile, work);
}

/** The policy that a log names. A saved run also has its source; `otherwise` serves where a dmesg names one that is not built in. */
export async function policyOfLog(
  { name, source, file }: { name: string; source: string | undefined; file: string },
  work: string,
  otherwise?: string,
): Promise<Policy> {
  if (source !== undefined) return policyFromSource(name, source, `the policy in ${file}`, work);
  const known = builtInPolicy(name) ? name : otherwise;
  if (known) return loadPolicy(known, work);
  throw new UserError(
    `${file} was made by the policy "${printable(name)}", which is not built in`,
    "Give its file with --policy.",
  );
}

export async function policyFromSource(name: string, source: string, file: string, work: string): Promise<Policy> {
  return policyOf(name, source, file, await generate(name, source, file, work));
}

export function policyOf(name: string, source: string, file: string, generated: Generated): Policy {
  const { description, formulas, script } = generated;
  const own = run(script);
  const base = typeof own.parameters === "object" ? own : run(precompiled("stf").script);
  // An export of another kind is a constant that merely has the name.
  const [valid, verdict] = [functionIn(own.valid, base.valid), functionIn(own.verdict, base.verdict)];
  return {
    ...description,
    name,
    source,
    file,
    formulas,
    accepts: (args) => valid?.(argumentFields(description.parameters, args)) ?? true,
    score: functionIn(own.score) ?? (() => 0),
    verdict: verdict ?? (() => ALIVE),
    results: typeof own.results === "object" ? own.results : {},
  };
}

function run(script: string): Exports {
  const exports: Exports = {};
  new Function("exports", script)(exports);
  return exports;
}

function functionIn<T>(...candidates: (T | undefined)[]): T | undefined {
  return candidates.find((each) => typeof each === "function");
}
