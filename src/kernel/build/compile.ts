// From a patched tree to bzImage, in a build folder that is locked.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { filesBelow, readIfPresent, remove, statOf, writeWhole } from "../../host/files.ts";
import type { Workspace } from "../../host/workspace.ts";
import { type Config, checkConfig } from "./config.ts";
import { BuildError, type BuildFolder, make } from "./make.ts";

export const BZIMAGE = "arch/x86/boot/bzImage";

/** Returns whether the config had to be made anew. */
export async function configure(folder: BuildFolder, config: Config, { cores, journal }: Workspace): Promise<boolean> {
  const [asked, result] = [join(dirname(folder.tree), "asked.config"), join(folder.objects, ".config")];
  const stamp = `${asked}.done`;
  if (existsSync(result) && readIfPresent(stamp)?.toString() === config.text) return false;
  await journal.stage("Configure", async () => {
    remove(stamp);
    mkdirSync(folder.objects, { recursive: true });
    writeWhole(config.minimal ? asked : result, config.text);
    // An old kernel has no olddefconfig, but oldconfig takes an empty line as "the default".
    const args = config.minimal ? [`-j${cores}`, `KCONFIG_ALLCONFIG=${asked}`, "allnoconfig"] : ["-j1", "oldconfig"];
    await make(folder, args, { doing: "configure the kernel", input: "\n".repeat(20_000) });
    journal.bugReport.attach(".config", readFileSync(result, "latin1"));
    checkConfig(config, readFileSync(result, "latin1"));
    writeFileSync(stamp, config.text);
  });
  return true;
}

/** Compiles the objects in `first`, and then all the rest. */
export async function compile(folder: BuildFolder, first: string[], { cores, journal }: Workspace): Promise<void> {
  if (first.length > 0)
    await journal.stage("Compile what the patch touches", () => make(folder, [`-j${cores}`, ...first]));
  // A guess for the progress bar: a kernel has about this many objects for each option that is on.
  const options = readFileSync(join(folder.objects, ".config"), "latin1").match(/=y$/gm)?.length ?? 1;
  const total = existsSync(join(folder.objects, "vmlinux")) ? 40 : options * 1.7;
  let done = 0;
  await journal.stage("Compile", (progress) => {
    const onLine = (line: string): void =>
      progress(/^ {2}(CC|AS) /.test(line) ? ++done : done, Math.max(total, done * 1.05));
    return make(folder, [`-j${cores}`, "bzImage"], { onLine });
  });
}

/** Gives the same bzImage as compile(), without make's walk through the whole tree. Returns whether it could. */
export function relink(folder: BuildFolder, args: string[], { cores, journal }: Workspace): Promise<boolean> {
  return journal.stage("Compile the policy, and link", async () => {
    try {
      await make(folder, [...args, `-j${cores}`]);
      return true;
    } catch (error) {
      if (!(error instanceof BuildError) || !error.isTidy) throw error;
      // A step that failed may have left half a file, which a whole make would take for a good one.
      dropUnfinished(folder.objects);
      return false;
    }
  });
}

/** After a killed build: kbuild writes an object's .cmd file last, so one without it may be half written. */
export function dropUnfinished(objects: string): void {
  for (const file of existsSync(objects) ? filesBelow(objects) : []) {
    if (!/\.(o|a|gch)$|(^|\/)(vmlinux|vmlinux\.bin.*|setup\.(elf|bin)|piggy\.S)$/.test(file)) continue;
    const written = (path: string): number => statOf(join(objects, path))?.mtimeMs ?? 0;
    if (written(join(dirname(file), `.${basename(file)}.cmd`)) < written(file)) remove(join(objects, file));
  }
}
