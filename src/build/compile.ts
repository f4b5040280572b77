// From a patched tree to bzImage, in a workshop that is locked.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { attach } from "../support/bug-report.ts";
import { UserError } from "../support/errors.ts";
import { filesBelow, readIfPresent, remove, statOf, writeWhole } from "../support/files.ts";
import { shipped } from "../support/package.ts";
import { type Finished, failure } from "../support/process.ts";
import { stage } from "../support/progress.ts";
import { type Config, checkConfig } from "./config.ts";
import { make, type Workshop } from "./make.ts";

export const BZIMAGE = "arch/x86/boot/bzImage";

export class BuildError extends UserError {
  /** Whether a file was missing, as one of a pruned tree may be. */
  lacksFile = false;
}

/** Returns whether the config had to be made anew. */
export async function configure(shop: Workshop, config: Config): Promise<boolean> {
  const [asked, result] = [join(dirname(shop.tree), "asked.config"), join(shop.objects, ".config")];
  const stamp = `${asked}.done`;
  if (existsSync(result) && readIfPresent(stamp)?.toString() === config.text) return false;
  await stage("Configure", async () => {
    remove(stamp);
    mkdirSync(shop.objects, { recursive: true });
    writeWhole(config.minimal ? asked : result, config.text);
    // 2.6.38 has no olddefconfig: oldconfig takes an empty line as "the default".
    const args = config.minimal ? [`KCONFIG_ALLCONFIG=${asked}`, "allnoconfig"] : ["oldconfig"];
    must(
      shop,
      "configure the kernel",
      await make(shop, [`-j${config.minimal ? shop.jobs : 1}`, ...args], undefined, "\n".repeat(20_000)),
    );
    attach(".config", readFileSync(result, "latin1"));
    checkConfig(config, readFileSync(result, "latin1"));
    writeFileSync(stamp, config.text);
  });
  return true;
}

export async function compile(shop: Workshop): Promise<void> {
  // A guess for the progress bar: a kernel has about this many objects for each option that is on.
  const options = readFileSync(join(shop.objects, ".config"), "latin1").match(/=y$/gm)?.length ?? 1;
  const total = existsSync(join(shop.objects, "vmlinux")) ? 40 : options * 1.7;
  let done = 0;
  await stage("Compile", async (progress) => {
    const count = (line: string): void =>
      progress(/^ {2}(CC|AS) /.test(line) ? ++done : done, Math.max(total, done * 1.05));
    must(shop, "build the kernel", await make(shop, [`-j${shop.jobs}`, "bzImage"], count));
  });
}

/** Gives the same bzImage as compile(), without make's walk through the whole tree. See templates/relink.mk. */
export async function relink(shop: Workshop): Promise<void> {
  const upToDate = ["vmlinux.o", "modpost", "arch/x86/kernel/vmlinux.lds"].flatMap((target) => ["-o", target]);
  const makefiles = ["-f", join(shop.tree, "Makefile"), "-f", shipped("templates/relink.mk")];
  const args = ["-C", shop.objects, ...makefiles, ...upToDate, `-j${shop.jobs}`, "bzImage"];
  await stage("Compile the policy, and link", async () => must(shop, "build the kernel", await make(shop, args)));
}

/** After a killed build: kbuild writes an object's .cmd file last, so one without it may be half written. */
export function dropUnfinished(objects: string): void {
  for (const file of existsSync(objects) ? filesBelow(objects) : []) {
    if (!/\.[oa]$|(^|\/)(vmlinux|vmlinux\.bin.*|setup\.(elf|bin)|piggy\.S)$/.test(file)) continue;
    const written = (path: string): number => statOf(join(objects, path))?.mtimeMs ?? 0;
    if (written(join(dirname(file), `.${basename(file)}.cmd`)) < written(file)) remove(join(objects, file));
  }
}

function must(shop: Workshop, doing: string, { ok, output }: Finished): void {
  if (ok) return;
  attach("make's output", output);
  const { message, fix } = failure(doing, output, `The whole log is ${shop.log}`);
  throw Object.assign(new BuildError(message, fix), {
    lacksFile: /No rule to make target|No such file or directory|can't open file/.test(output),
  });
}
