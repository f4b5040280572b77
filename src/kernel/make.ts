import { appendFileSync } from "node:fs";
import { execa, type Options } from "execa";
import type { Finished } from "../host/process.ts";
import type { Toolchain } from "./toolchain.ts";

/** A folder in which one source is built with one config and compiler. */
export interface BuildFolder {
  tree: string;
  /** Where the products go: the tree itself for 2.6.38.1, as in the course's own recipe. */
  objects: string;
  log: string;
  toolchain: Toolchain;
  jobs: number;
  /** It is 6.1 with one of stf's own configs, for which the short cuts are known to be safe. */
  shortCuts: boolean;
  /** The build folder's lock, which make holds too. */
  lock: number;
}

/** Without these, kbuild puts the time, user, host and a build count into the kernel. */
const REPRODUCIBLE = {
  KBUILD_BUILD_TIMESTAMP: "Thu Jan  1 00:00:00 UTC 1970",
  KBUILD_BUILD_USER: "stf",
  KBUILD_BUILD_HOST: "stf",
  KBUILD_BUILD_VERSION: "1",
};

/** The same code in less time: gcc does not note each token's way through the macros, for diagnostics. */
const QUICKER_GCC = "KCFLAGS=-pipe -ftrack-macro-expansion=0";

/** Runs make for i386, and adds its output to the log. `answers` is its standard input. */
export async function make(
  folder: BuildFolder,
  args: string[],
  onLine?: (line: string) => void,
  answers = "",
): Promise<Finished> {
  const elsewhere = folder.objects === folder.tree ? [] : [`O=${folder.objects}`];
  const quicker = folder.shortCuts ? [QUICKER_GCC] : [];
  const all = ["ARCH=i386", "LOCALVERSION=", ...elsewhere, ...quicker, ...folder.toolchain.makeArgs, ...args];
  const env = { ...folder.toolchain.env, ...REPRODUCIBLE };
  const stdio = ["pipe", "pipe", "pipe", folder.lock] as unknown as Options["stdio"];
  const child = execa("make", all, {
    cwd: folder.tree,
    env,
    extendEnv: false,
    all: true,
    reject: false,
    input: answers,
    stdio,
  });
  if (onLine) for await (const line of child.iterable({ from: "all" })) onLine(String(line));
  const result = await child;
  const output = String(result.all ?? "") || String(result.shortMessage ?? "");
  appendFileSync(folder.log, `$ make ${all.join(" ")}\n${output}\n`);
  return { ok: !result.failed, output };
}
