// Stands in for QEMU: gives the text that the guest would record for each job, under a kernel of the matrix.
import { formatStop } from "../../../src/judge/log/saved-run.ts";
import { CallerRun } from "./caller.js";
import { Guest } from "./guest.js";
import { Crash } from "./machine.js";
import { ScenarioRun } from "./scenario.js";

export const CALLS = { set: 451, get: 452 };
const RUNNER_PRIORITY = 50;

const stopLine = (cause) => `${formatStop({ status: "crashed", cause, consoleTail: [cause] })}\n`;

export function modelRecord(switches, calls, job) {
  if (switches.fault === "panics-at-boot") return stopLine("Kernel panic - not syncing: the scheduler could not start");
  const guest = new Guest(switches);
  const run = job.kind === "scenario" ? new ScenarioRun(guest, calls, job) : new CallerRun(guest, job);
  try {
    guest.machine.run(() => run.runner(), RUNNER_PRIORITY);
  } catch (error) {
    if (error instanceof Crash) return `guest: begin\n${stopLine(error.message)}`;
    throw error;
  }
  return `guest: begin\n${guest.lines.join("")}guest: end ${guest.lines.length}\n`;
}
