import { appendFileSync } from "node:fs";
import { execa, type Options } from "execa";
import { FREE_SPACE, UserError } from "../host/errors.ts";
import { failure, tethered } from "../host/process.ts";
import type { Toolchain } from "./toolchain.ts";

/** A folder in which one source is built with one config and compiler. */
export interface BuildFolder {
  tree: string;
  /** Where the products go, which may be the tree itself. */
  objects: string;
  log: string;
  toolchain: Toolchain;
  /** More variables for each make. */
  makeArgs: string[];
  /** The folder's lock, which make holds too. */
  lock: number;
}

export class BuildError extends UserError {
  /** All that make printed. */
  readonly output: string;

  constructor({ message, fix }: Pick<UserError, "message" | "fix">, output: string) {
    super(message, fix);
    this.output = output;
  }

  /** Whether make ended by itself and tidied up, as after a compiler's error. */
  get isTidy(): boolean {
    return this.fix !== FREE_SPACE && !/Killed|Terminated|Interrupt|SIG[A-Z]+/.test(this.message);
  }

  /** Whether a file was missing, as one of a pruned tree may be. */
  get lacksFile(): boolean {
    return /No rule to make target|No such file or directory|can't open file/.test(this.output);
  }
}

/** Without these, kbuild puts the time, user, host and a build count into the kernel. */
const REPRODUCIBLE = {
  KBUILD_BUILD_TIMESTAMP: "Thu Jan  1 00:00:00 UTC 1970",
  KBUILD_BUILD_USER: "stf",
  KBUILD_BUILD_HOST: "stf",
  KBUILD_BUILD_VERSION: "1",
};

interface Making {
  /** Completes "could not ...". */
  doing?: string;
  onLine?(line: string): void;
  /** make's standard input. */
  input?: string;
}

/** Runs make for i386, and adds its output to the log. */
export async function make(
  folder: BuildFolder,
  args: string[],
  { doing = "build the kernel", onLine, input = "" }: Making = {},
): Promise<void> {
  const elsewhere = folder.objects === folder.tree ? [] : [`O=${folder.objects}`];
  const all = ["ARCH=i386", "LOCALVERSION=", ...elsewhere, ...folder.makeArgs, ...folder.toolchain.makeArgs, ...args];
  const env = { ...folder.toolchain.env, ...REPRODUCIBLE };
  const stdio = ["pipe", "pipe", "pipe", folder.lock] as unknown as Options["stdio"];
  const options = { cwd: folder.tree, env, extendEnv: false, all: true, reject: false, input, stdio };
  const child = execa(...tethered("make", all), options);
  if (onLine) for await (const line of child.iterable({ from: "all" })) onLine(String(line));
  const result = await child;
  const output = String(result.all ?? "") || String(result.shortMessage ?? "");
  appendFileSync(folder.log, `$ make ${all.join(" ")}\n${output}\n`);
  // Paths start from the tree's top, so that nobody edits the build's copy of a file.
  if (result.failed)
    throw new BuildError(
      failure(doing, output.replaceAll(`${folder.tree}/`, ""), `The whole log is ${folder.log}`),
      output,
    );
}
