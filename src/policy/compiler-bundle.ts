// Loads the policy compiler from the one file that scripts/bundle.js makes of it and ts-morph. V8's bytecode for that file
// is kept in the work folder, because to parse TypeScript's compiler takes longer than to build the kernel again.
import { readFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { basename, join } from "node:path";
import { Script } from "node:vm";
import * as errors from "../host/errors.ts";
import { cacheKey, readIfPresent, sha256, writeWhole } from "../host/files.ts";
import * as shipping from "../host/package.ts";

type PolicyCompiler = typeof import("./compile/compile.ts");

/** The bundle leaves these out: there must be one UserError, and only a module knows where it is installed. */
const SHARED: Record<string, unknown> = { "errors.ts": errors, "package.ts": shipping };
const SEAL_BYTES = 64;

/** Once for each process: like any CommonJS module, it stays in Node's cache of them. */
export function loadCompiler(work: string): PolicyCompiler {
  const filename = shipping.shipped("dist/compiler.cjs");
  const require = createRequire(filename);
  const loaded = require.cache[filename];
  if (loaded) return loaded.exports as PolicyCompiler;

  const source = readFileSync(filename, "latin1");
  // The first line names the bundle. V8 itself checks no more than the length of a source.
  const key = cacheKey(source.slice(0, source.indexOf("\n")), process.version, process.arch);
  const path = join(work, "generated", `compiler-${key}.v8`);
  const cachedData = unsealed(readIfPresent(path));
  const script = new Script(source, { filename, cachedData });
  const module = new Module(filename);
  script.runInThisContext()(
    module,
    (id: string) => SHARED[basename(id)] ?? require(id),
    filename,
    shipping.shipped("dist"),
  );
  require.cache[filename] = module;
  const compiler = module.exports as PolicyCompiler;
  if (!cachedData || script.cachedDataRejected) {
    // V8 compiles a function when it first runs, and keeps only what it has compiled.
    compiler.compilePolicy("stf", shipping.readShipped("policies/stf.ts"), "stf.ts");
    const bytecode = script.createCachedData();
    writeWhole(path, Buffer.concat([Buffer.from(sha256(bytecode)), bytecode]));
  }
  return compiler;
}

/** Damaged bytecode would crash Node.js. */
function unsealed(file: Buffer | undefined): Buffer | undefined {
  const bytecode = file?.subarray(SEAL_BYTES);
  return bytecode && sha256(bytecode) === file?.toString("latin1", 0, SEAL_BYTES) ? bytecode : undefined;
}
