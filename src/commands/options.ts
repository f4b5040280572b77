import { availableParallelism, homedir } from "node:os";
import { join, resolve } from "node:path";
import type { Calls } from "../spec/job.ts";
import { NO_IMAGE, readSettings, type Settings } from "../spec/settings.ts";

/** The command line's flags. Each command has those that bear on it. */
export interface Flags extends Settings {
  settings?: string;
  json?: boolean;
  ktap?: boolean;
  verbose?: boolean;
  download?: boolean;
  anyCompiler?: boolean;
  jobs?: number;
  bzimage?: string;
  calls?: Calls;
  timeout?: number;
  out?: string;
}

export type Options<Own = unknown> = Flags & Own & { work: string; jobs: number; noImage?: boolean; flags: Flags };

/** A flag wins over the environment, and that over the settings file. */
export async function resolveOptions<Own>(flags: Flags & Own, folder = process.cwd()): Promise<Options<Own>> {
  const settings = await readSettings(folder, flags.settings);
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  const work = resolve(flags.work || process.env.STF_WORK || settings.work || join(cache, "stf"));
  const merged = { ...settings, ...flags };
  // A kernel named on the command line is not overruled by files that were saved for another.
  if (flags.kernel && settings.kernel && flags.kernel !== settings.kernel) {
    for (const key of ["source", "config", "toolchain", "image", "clean"] as const) if (!flags[key]) delete merged[key];
  }
  const noImage = merged.image === NO_IMAGE;
  if (noImage) delete merged.image;
  return { ...merged, noImage, work, jobs: flags.jobs ?? availableParallelism(), flags };
}

/** A line for people: on standard output, unless that carries a format. */
export function tell(options: Flags, text: string): void {
  (options.json || options.ktap ? process.stderr : process.stdout).write(`${text}\n`);
}
