import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { cacheKey, readCache, writeWhole } from "../host/files.ts";
import { readShipped } from "../host/package.ts";
import type { Generated } from "./compile.ts";

/** A hash of this folder, put in by scripts/bundle.js. Unbundled code trusts no earlier run's cache. */
declare const GENERATOR_ID: string | undefined;
const generator = typeof GENERATOR_ID === "string" ? GENERATOR_ID : randomUUID();

const INPUTS = ["src/spec/abi.ts", "policies/stf.ts", "templates/generated/abi.h", "templates/generated/policy.h"];

/** Compiles a policy, or finds the result of doing so in the work folder. */
export async function generate(name: string, source: string, file: string, work: string): Promise<Generated> {
  const key = cacheKey(generator, name, source, ...INPUTS.map((input) => readShipped(input)));
  const path = join(work, "generated", `${key}.json`);
  const cached = readCache<Generated>(path);
  if (cached) return cached;
  const generated = (await import("./compile.ts")).compilePolicy(name, source, file);
  writeWhole(path, JSON.stringify(generated));
  return generated;
}
