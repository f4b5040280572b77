import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { statOf, writeWhole } from "../host/files.ts";
import { buildKernel } from "../kernel/build/build.ts";
import { openBzImage } from "../kernel/bzimage.ts";
import { printJson } from "../present/json.ts";
import { NO_IMAGE } from "../spec/settings.ts";
import type { Invocation } from "./invocation.ts";
import { chooseKernel } from "./steps/build.ts";
import { checkCpus, profileFor } from "./steps/guest.ts";

export default async function build({ flags, work }: Invocation<{ cpus?: number }>): Promise<boolean> {
  const chosen = await chooseKernel(flags, work);
  const profile = profileFor(flags, Boolean(flags.image && flags.image !== NO_IMAGE));
  checkCpus(flags.cpus, chosen.selection.kernel);
  const { bzImage: stored, sha256, cached, config, plan } = await buildKernel({ ...chosen, profile }, work);
  const { out = stored } = flags;
  const bzImage = resolve(statOf(out)?.isDirectory() || out.endsWith("/") ? join(out, "bzImage") : out);
  if (bzImage !== stored) writeWhole(bzImage, readFileSync(stored));
  const [kernel, policy, { stages }] = [openBzImage(bzImage).release, chosen.policy.name, work.journal];
  if (flags.json) printJson({ ok: true, kernel, policy, bzImage, sha256, config, cached, calls: plan.calls, stages });
  else
    work.journal.tell(
      `${cached ? "Up to date" : "Built"}: Linux ${kernel}, ${flags.asIs ? "as it is" : `policy ${policy}`}\n${bzImage}`,
    );
  return true;
}
