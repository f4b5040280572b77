// From a patched tree to bzImage, in a build folder that is locked.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { attach } from "../host/bug-report.ts";
import { UserError } from "../host/errors.ts";
import { filesBelow, readIfPresent, remove, statOf, writeWhole } from "../host/files.ts";
import { shipped } from "../host/package.ts";
import { type Finished, failure } from "../host/process.ts";
import { stage } from "../host/progress.ts";
import { type Config, checkConfig } from "./config.ts";
import { type BuildFolder, make } from "./make.ts";

export const BZIMAGE = "arch/x86/boot/bzImage";

export class BuildError extends UserError {
  /** Whether a file was missing, as one of a pruned tree may be. */
  lacksFile = false;
}

/** Returns whether the config had to be made anew. */
export async function configure(folder: BuildFolder, config: Config): Promise<boolean> {
  const [asked, result] = [join(dirname(folder.tree), "asked.config"), join(folder.objects, ".config")];
  const stamp = `${asked}.done`;
  if (existsSync(result) && readIfPresent(stamp)?.toString() === config.text) return false;
  await stage("Configure", async () => {
    remove(stamp);
    mkdirSync(folder.objects, { recursive: true });
    writeWhole(config.minimal ? asked : result, config.text);
    // 2.6.38 has no olddefconfig: oldconfig takes an empty line as "the default".
    const args = config.minimal ? [`KCONFIG_ALLCONFIG=${asked}`, "allnoconfig"] : ["oldconfig"];
    must(
      folder,
      "configure the kernel",
      await make(folder, [`-j${config.minimal ? folder.jobs : 1}`, ...args], undefined, "\n".repeat(20_000)),
    );
    attach(".config", readFileSync(result, "latin1"));
    checkConfig(config, readFileSync(result, "latin1"));
    writeFileSync(stamp, config.text);
  });
  return true;
}

export async function compile(folder: BuildFolder): Promise<void> {
  // A guess for the progress bar: a kernel has about this many objects for each option that is on.
  const options = readFileSync(join(folder.objects, ".config"), "latin1").match(/=y$/gm)?.length ?? 1;
  const total = existsSync(join(folder.objects, "vmlinux")) ? 40 : options * 1.7;
  let done = 0;
  await stage("Compile", async (progress) => {
    const count = (line: string): void =>
      progress(/^ {2}(CC|AS) /.test(line) ? ++done : done, Math.max(total, done * 1.05));
    must(folder, "build the kernel", await make(folder, [`-j${folder.jobs}`, "bzImage"], count));
  });
}

/** Gives the same bzImage as compile(), without make's walk through the whole tree. See templates/relink.mk. */
export async function relink(folder: BuildFolder): Promise<void> {
  const upToDate = ["vmlinux.o", "modpost", "arch/x86/kernel/vmlinux.lds"].flatMap((target) => ["-o", target]);
  const makefiles = ["-f", join(folder.tree, "Makefile"), "-f", shipped("templates/relink.mk")];
  const args = ["-C", folder.objects, ...makefiles, ...upToDate, `-j${folder.jobs}`, "bzImage"];
  await stage("Compile the policy, and link", async () => must(folder, "build the kernel", await make(folder, args)));
}

/** After a killed build: kbuild writes an object's .cmd file last, so one without it may be half written. */
export function dropUnfinished(objects: string): void {
  for (const file of existsSync(objects) ? filesBelow(objects) : []) {
    if (!/\.[oa]$|(^|\/)(vmlinux|vmlinux\.bin.*|setup\.(elf|bin)|piggy\.S)$/.test(file)) continue;
    const written = (path: string): number => statOf(join(objects, path))?.mtimeMs ?? 0;
    if (written(join(dirname(file), `.${basename(file)}.cmd`)) < written(file)) remove(join(objects, file));
  }
}

function must(folder: BuildFolder, doing: string, { ok, output }: Finished): void {
  if (ok) return;
  attach("make's output", output);
  const { message, fix } = failure(doing, output, `The whole log is ${folder.log}`);
  throw Object.assign(new BuildError(message, fix), {
    lacksFile: /No rule to make target|No such file or directory|can't open file/.test(output),
  });
}
