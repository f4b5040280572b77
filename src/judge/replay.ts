// Follows the kernel's log line by line, and asks the model at each what should have happened.
// Since it goes on from what the kernel really did, microseconds of drift never pile up into a
// false alarm, and each choice can be checked exactly.

import type { Policy } from "../policy/policy.ts";
import type { Findings } from "./checks.ts";
import type { SettingsLine, TaskLine, UsableLine } from "./kernel-line.ts";
import { GlobalReplay } from "./replay-global.ts";
import { QueuesReplay } from "./replay-queues.ts";
import { Roster } from "./replay-roster.ts";

export class Replay {
  readonly roster: Roster;
  private readonly givesWay: boolean;
  private cpus: QueuesReplay | GlobalReplay | undefined;

  /** `givesWay`: the tasks are the runner's, which keep virtual time exact on several CPUs too. */
  constructor(policy: Policy, findings: Findings, timed: boolean, givesWay: boolean) {
    this.roster = new Roster(policy, findings, timed);
    this.givesWay = givesWay;
  }

  configure(line: SettingsLine): void {
    const { roster } = this;
    roster.settings = line;
    if (line.cpus > 1 && !(line.global && this.givesWay)) roster.timed = false;
    this.cpus ??= line.global ? new GlobalReplay(roster, line) : new QueuesReplay(roster);
  }

  /** The kernel says that no task is left. */
  close(at: number, lineNumber: number): void {
    this.roster.moveTo(at, lineNumber);
    this.roster.close();
    this.cpus = undefined;
  }

  read(line: TaskLine | UsableLine, lineNumber: number): void {
    this.roster.moveTo(line.at, lineNumber);
    if (this.cpus instanceof GlobalReplay) this.cpus.read(line);
    else if (line.type === "task") this.cpus?.read(line);
  }
}
