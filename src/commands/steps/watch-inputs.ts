// The user's files that a run depends on, as the watcher follows them.
import { basename, dirname, join, posix, resolve } from "node:path";
import { statOf } from "../../host/files.ts";
import type { Followed } from "../../host/watcher.ts";
import { isSourceFolder, withoutProducts } from "../../kernel/source/prune.ts";
import { rootIn } from "../../kernel/source/release.ts";
import { POLICY_NAMES } from "../../policy/names.ts";
import { isScenarioFile } from "../../spec/scenario/load.ts";
import { SETTINGS_FILES } from "../../spec/settings.ts";
import type { Flags } from "../flags.ts";

export interface Inputs {
  followed: Followed[];
  /** Those that are worth naming to the user. */
  paths: string[];
}

/** What a build reads. An editor's backup, or a log that is written into the tree, must not start a run. */
const KERNEL_SOURCE = /^[^.#].*\.(c|h|S|tbl|lds|sh|pl|awk|bc)$|^(Makefile|Kconfig|Kbuild)([._][\w.-]+)?$/;

export function settingsInputs(given: string | undefined): Inputs {
  const paths = given ? [given] : SETTINGS_FILES;
  return { followed: paths.map(file), paths: paths.filter((path) => given || statOf(path)) };
}

export function runInputs(scenarios: string[], { policy, bzimage, config, source }: Flags): Inputs {
  const own = policy && POLICY_NAMES.includes(policy.toLowerCase()) ? undefined : policy;
  const files = [own, ...(bzimage ? [bzimage] : [config, source])].filter((path) => path !== undefined);
  return {
    // A path may name a file now and a folder later.
    followed: [
      ...[...files, ...scenarios].map(file),
      ...scenarios.map(scenarioFolder),
      ...(source && !bzimage ? [treeFolder(resolve(statOf(source)?.isDirectory() ? rootIn(source) : source), "")] : []),
    ],
    paths: [...files, ...scenarios.filter((arg) => statOf(arg) || /[./]/.test(arg))],
  };
}

function file(given: string): Followed {
  const path = resolve(given);
  return { id: `file ${path}`, folder: dirname(path), files: () => [basename(path)] };
}

function scenarioFolder(given: string): Followed {
  const folder = resolve(given);
  return { id: `scenarios ${folder}`, folder, files: (names) => names.filter(isScenarioFile) };
}

function treeFolder(root: string, path: string): Followed {
  const inTree = (name: string): string => posix.join(path, name);
  return {
    id: `tree ${root} ${path}`,
    folder: join(root, path),
    files: (names) => [
      ...withoutProducts(names.map(inTree))
        .map((each) => basename(each))
        .filter((name) => KERNEL_SOURCE.test(name)),
      ...(path === "" ? [".config"] : []),
    ],
    below: (name) => (isSourceFolder(inTree(name)) ? treeFolder(root, inTree(name)) : undefined),
  };
}
