import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "./errors.ts";
import type { Journal } from "./journal.ts";
import { tethered } from "./process.ts";

/**
 * Keeps other runs out of a folder. The lock is the kernel's, on an open file, so it cannot go
 * stale. A child that inherits the descriptor holds it too: a make that is still ending after
 * a killed stf keeps the next one waiting.
 */
export async function withLock<T>(
  folder: string,
  journal: Journal,
  work: (descriptor: number) => Promise<T>,
): Promise<T> {
  mkdirSync(dirname(folder), { recursive: true });
  const descriptor = openSync(`${folder}.lock`, "a");
  try {
    if (!(await flock(descriptor, "--nonblock"))) {
      journal.note(`Waiting for another stf that is working in ${folder}`);
      if (!(await flock(descriptor, "--exclusive"))) {
        throw new UserError(`could not lock ${folder}`, "Choose a folder on a local disk with --work.");
      }
    }
    return await work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function flock(descriptor: number, how: string): Promise<boolean> {
  const [status] = await once(
    spawn(...tethered("flock", [how, "3"]), { stdio: ["ignore", "ignore", "ignore", descriptor] }),
    "exit",
  );
  return status === 0;
}
