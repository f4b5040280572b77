import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { statOf, writeWhole } from "../host/files.ts";
import { stageTimes } from "../host/progress.ts";
import { openBzImage } from "../kernel/bzimage.ts";
import { printJson } from "../present/json.ts";
import { type Options, tell } from "./options.ts";
import { build } from "./step-build.ts";
import { prepare } from "./step-choose.ts";

export default async function buildCommand(_: string[], options: Options<{ debug?: boolean }>): Promise<boolean> {
  const prepared = await prepare(options);
  const {
    bzImage: stored,
    sha256,
    cached,
    config,
    plan,
  } = await build(prepared, options, { profile: options.debug ? "debug" : options.image ? "disk" : "fast" });
  const { out = stored } = options;
  const bzImage = resolve(statOf(out)?.isDirectory() || out.endsWith("/") ? join(out, "bzImage") : out);
  if (bzImage !== stored) writeWhole(bzImage, readFileSync(stored));
  const { release } = openBzImage(bzImage);
  if (options.json)
    printJson({
      ok: true,
      kernel: release,
      policy: prepared.policy.name,
      bzImage,
      sha256,
      config,
      cached,
      calls: plan.calls,
      stages: stageTimes,
    });
  else
    tell(options, `${cached ? "Up to date" : "Built"}: Linux ${release}, policy ${prepared.policy.name}\n${bzImage}`);
  return true;
}
