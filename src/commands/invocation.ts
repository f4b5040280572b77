// What a command is given: its arguments, its flags with the settings file under them, and the workspace.
import type { Journal } from "../host/journal.ts";
import { openWorkspace, type Workspace } from "../host/workspace.ts";
import { VERSIONS } from "../kernel/kernels.ts";
import { POLICY_NAMES } from "../policy/names.ts";
import { readSettings, type Settings } from "../spec/settings.ts";
import type { Flags } from "./flags.ts";

/** `Own` are the flags that only this command has. */
export interface Invocation<Own = unknown> {
  args: string[];
  flags: Flags & Own;
  /** Only the flags of the command line. */
  typed: Flags & Own;
  work: Workspace;
}

/** A flag wins over the environment, and that over the settings file in `folder`. */
export async function invocationOf<Own>(
  args: string[],
  typed: Flags & Own,
  journal: Journal,
  folder = process.cwd(),
): Promise<Invocation<Own>> {
  const settings = await readSettings(folder, { kernel: VERSIONS, policy: POLICY_NAMES }, typed.settings);
  const work = openWorkspace({
    folder: typed.work || process.env.STF_WORK || settings.work,
    cores: typed.jobs,
    journal,
  });
  // A kernel named on the command line is not overruled by files that were saved for another.
  const isForAnother = typed.kernel && settings.kernel && typed.kernel !== settings.kernel;
  return { args, flags: { ...(isForAnother ? withoutKernelFiles(settings) : settings), ...typed }, typed, work };
}

export function withoutKernelFiles<T extends Settings>(settings: T): T {
  return {
    ...settings,
    source: undefined,
    config: undefined,
    toolchain: undefined,
    image: undefined,
    clean: undefined,
  };
}
