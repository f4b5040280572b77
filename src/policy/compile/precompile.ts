// Run by scripts/bundle.js. cache.ts reads what it writes.
import { writeWhole } from "../../host/files.ts";
import { readShipped, shipped } from "../../host/package.ts";
import { POLICY_NAMES } from "../names.ts";
import { compilePolicy } from "./compile.ts";

export function precompile(): void {
  for (const name of POLICY_NAMES) {
    const file = `policies/${name}.ts`;
    writeWhole(shipped("dist/policies", `${name}.json`), JSON.stringify(compilePolicy(name, readShipped(file), file)));
  }
}
