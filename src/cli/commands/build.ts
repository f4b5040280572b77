import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { printJson } from "../../output/json.ts";
import { build } from "../../pipeline/kernel.ts";
import { type Options, tell } from "../../pipeline/options.ts";
import { prepare } from "../../pipeline/prepare.ts";
import { openBzImage } from "../../run/bzimage.ts";
import { statOf, writeWhole } from "../../support/files.ts";
import { stageTimes } from "../../support/progress.ts";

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
