import { readdirSync } from "node:fs";
import { constants } from "node:os";
import { orNothing } from "./errors.ts";
import { statFieldsOf } from "./process.ts";

/** On Ctrl-C, a hang-up or SIGTERM: ends every process below this one, then exits. */
export function exitCleanlyOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      // Whoever else listens has lent the terminal to a program that takes Ctrl-C itself.
      if (process.listenerCount(signal) > 1 && signal === "SIGINT") return;
      killDescendants();
      process.stderr.write("\nstf: interrupted\n");
      process.exit(128 + constants.signals[signal]);
    });
  }
}

/** Each is stopped before its children are listed, so that make cannot start another meanwhile. */
function killDescendants(): void {
  const family = new Set([process.pid]);
  for (let size = 0; size !== family.size; ) {
    size = family.size;
    for (const pid of readdirSync("/proc").map(Number)) {
      if (!pid || family.has(pid) || !family.has(statFieldsOf(pid)[1] ?? 0)) continue;
      family.add(pid);
      send(pid, "SIGSTOP");
    }
  }
  family.delete(process.pid);
  // SIGTERM lets make delete its half-written target, and QEMU restore the terminal.
  for (const pid of family) send(pid, "SIGTERM");
  for (const pid of family) send(pid, "SIGCONT");
}

/** The process may have ended already. */
function send(pid: number, signal: NodeJS.Signals): void {
  orNothing(() => process.kill(pid, signal));
}
