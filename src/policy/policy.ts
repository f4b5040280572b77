import { basename, extname } from "node:path";
import * as edf from "../../policies/edf.ts";
import * as llf from "../../policies/llf.ts";
import * as lrt from "../../policies/lrt.ts";
import * as stf from "../../policies/stf.ts";
import { UserError } from "../host/errors.ts";
import { statOf } from "../host/files.ts";
import { readShipped } from "../host/package.ts";
import { printable, suggest } from "../host/words.ts";
import { withoutFence } from "../spec/pasted.ts";
import { readDocument } from "../spec/text.ts";
import { generate } from "./cache.ts";
import { POLICY_NAMES } from "./names.ts";
import type { Task } from "./types.ts";

export interface Policy {
  /** As the kernel logs it. */
  name: string;
  source: string;
  /** Where the source came from, for errors. */
  file: string;
  score(task: Task): number;
}

const MODULES: Record<(typeof POLICY_NAMES)[number], Pick<Policy, "score">> = { stf, llf, edf, lrt };
const BUILT_IN = new Map(Object.entries(MODULES));

export { POLICY_NAMES };

export function builtInPolicy(name: string): Policy | undefined {
  const score = BUILT_IN.get(name.toLowerCase())?.score;
  const file = `policies/${name.toLowerCase()}.ts`;
  return score && { name: name.toLowerCase(), source: readShipped(file), file, score };
}

/** The value of --policy: a built-in policy's name, or a TypeScript file. */
export async function loadPolicy(nameOrFile: string, work: string): Promise<Policy> {
  const builtIn = builtInPolicy(nameOrFile);
  if (builtIn) return builtIn;
  if (!statOf(nameOrFile)) {
    const fix = /[./]/.test(nameOrFile) ? "Check the path." : suggest(nameOrFile, POLICY_NAMES);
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
  const builtIn = builtInPolicy(name);
  if (builtIn?.name === name && builtIn.source === source) return builtIn;
  const exports: Partial<Pick<Policy, "score">> = {};
  new Function("exports", (await generate(name, source, file, work)).script)(exports);
  return { name, source, file, score: exports.score as Policy["score"] };
}

/** Whether this is Shortest Task First itself, and not a file that merely has its name. */
export function isStf(policy: Policy): boolean {
  return policy.source === builtInPolicy("stf")?.source;
}
