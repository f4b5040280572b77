// Where a run keeps its files, and what it may use of this machine.
import { lstatSync, mkdirSync, statfsSync } from "node:fs";
import { availableParallelism, homedir, userInfo } from "node:os";
import { join, resolve } from "node:path";
import { FREE_SPACE, UserError } from "./errors.ts";
import { realPath } from "./files.ts";
import { Journal } from "./journal.ts";

export interface Workspace {
  /** The work folder: builds, caches and runs' output. */
  folder: string;
  cores: number;
  /** Whether a missing tool may be installed. */
  mayInstall: boolean;
  journal: Journal;
}

const MIN_FREE_MIB = 100;
/** kbuild puts real paths into make rules and shell commands as they are. */
const UNFIT_FOR_KBUILD = /[^\p{L}\p{N}_./+@-]/u;

export function openWorkspace({
  folder = process.env.STF_WORK || defaultWorkFolder(),
  cores = availableParallelism(),
  mayInstall = !process.env.STF_NO_INSTALL,
  journal = new Journal(),
}: Partial<Workspace> = {}): Workspace {
  return { folder: resolve(folder), cores, mayInstall, journal };
}

/** In the user's cache, unless a kernel cannot be built there. Anyone may write to `shared`, so a folder in it is checked. */
export function defaultWorkFolder(shared = "/var/tmp"): string {
  const usual = resolve(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "stf");
  if (!UNFIT_FOR_KBUILD.test(realPath(usual))) return usual;
  const uid = process.getuid?.() ?? userInfo().uid;
  const folder = join(shared, `stf-${uid}`);
  if (!lstatSync(folder, { throwIfNoEntry: false })) mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  if (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0) return folder;
  throw new UserError(
    `a kernel cannot be built in ${usual}, and ${folder} is not a folder that only you can use`,
    "Choose a plain path of your own with --work.",
  );
}

/** Refuses a folder in which no kernel can be built. Returns its real path. */
export function checkWorkFolder(folder: string): string {
  const real = realPath(folder);
  const [bad] = UNFIT_FOR_KBUILD.exec(real) ?? [];
  if (bad) {
    throw new UserError(
      `the kernel's Makefiles cannot build in ${real}, whose path has ${bad === " " ? "a space" : `"${bad}"`}`,
      "Choose a plain path with --work, such as --work /var/tmp/stf. Sources, scenarios and output may stay where they are.",
    );
  }
  mkdirSync(real, { recursive: true });
  const { bavail, bsize } = statfsSync(real);
  if (bavail * bsize < MIN_FREE_MIB * 2 ** 20)
    throw new UserError(`the disk is full: ${real} has under ${MIN_FREE_MIB} MiB free`, FREE_SPACE);
  return real;
}
