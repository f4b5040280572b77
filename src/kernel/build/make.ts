import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { FREE_SPACE, UserError } from "../../host/errors.ts";
import { failure, tethered } from "../../host/process.ts";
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

/** Runs make for i386, and adds its output to the log. It does without execa, whose loading would slow each edit of a policy. */
export async function make(
  folder: BuildFolder,
  args: string[],
  { doing = "build the kernel", onLine, input = "" }: Making = {},
): Promise<void> {
  const elsewhere = folder.objects === folder.tree ? [] : [`O=${folder.objects}`];
  const all = ["ARCH=i386", "LOCALVERSION=", ...elsewhere, ...folder.makeArgs, ...folder.toolchain.makeArgs, ...args];
  const env = { ...folder.toolchain.env, ...REPRODUCIBLE };
  const child = spawn(...tethered("make", all), {
    cwd: folder.tree,
    env,
    stdio: ["pipe", "pipe", "pipe", folder.lock],
  });
  // make need not read its input.
  child.stdin?.on("error", () => {}).end(input);
  let output = "";
  for (const stream of [child.stdout, child.stderr] as Readable[])
    createInterface(stream).on("line", (line) => {
      output += `${line}\n`;
      onLine?.(line);
    });
  const [status, signal] = await once(child, "close");
  if (signal) output += `make: *** ended by ${signal}\n`;
  appendFileSync(folder.log, `$ make ${all.join(" ")}\n${output}`);
  // Paths start from the tree's top, so that nobody edits the build's copy of a file.
  if (status !== 0)
    throw new BuildError(
      failure(doing, output.replaceAll(`${folder.tree}/`, ""), `The whole log is ${folder.log}`),
      output,
    );
}
