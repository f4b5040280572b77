import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { cachedValue, cacheKey, readCache } from "../host/files.ts";
import { readShipped, shipped } from "../host/package.ts";
import type { Generated } from "./compile/compile.ts";
import { POLICY_NAMES } from "./names.ts";

/** A hash of the compiler and its inputs, put in by scripts/bundle.js. Unbundled code trusts no earlier run's cache. */
declare const GENERATOR_ID: string | undefined;
const generator = typeof GENERATOR_ID === "string" ? GENERATOR_ID : randomUUID();

/** A shipped policy, as scripts/bundle.js has compiled it. */
export function precompiled(name: string): Generated {
  const generated = readCache<Generated>(shipped("dist/policies", `${name}.json`));
  if (generated) return generated;
  throw new Error(`the policy "${name}" has not been compiled: run "node scripts/bundle.js"`);
}

export function isShipped(name: string, source: string): boolean {
  return POLICY_NAMES.includes(name) && readShipped(`policies/${name}.ts`) === source;
}

/** Compiles a policy, or finds the result of doing so in the work folder. */
export async function generate(name: string, source: string, file: string, work: string): Promise<Generated> {
  if (isShipped(name, source)) return precompiled(name);
  const path = join(work, "generated", `${cacheKey(generator, name, source)}.json`);
  return cachedValue(path, async () => (await compiler(work)).compilePolicy(name, source, file));
}

/** Gets the compiler ready, so that the next policy does not wait for it. */
export async function warmUp(work: string): Promise<void> {
  (await compiler(work)).compilePolicy("stf", readShipped("policies/stf.ts"), "stf.ts");
}

async function compiler(work: string): Promise<typeof import("./compile/compile.ts")> {
  return typeof GENERATOR_ID === "string"
    ? (await import("./compiler-bundle.ts")).loadCompiler(work)
    : import("./compile/compile.ts");
}
