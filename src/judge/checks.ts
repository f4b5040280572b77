/** Every check, with the rule of docs/rules.md that it enforces. */
export const CHECKS = {
  calls: { rule: 1, claim: "the calls accept, refuse and report what they should" },
  accounting: { rule: 2, claim: "R is T less the CPU time used" },
  slack: { rule: 2, claim: "S is what the policy makes of D and R" },
  "least-slack": { rule: 3, claim: "each choice takes the least S" },
  "global-order": { rule: 3, claim: "on M CPUs, the M runnable tasks with the least S run" },
  preemption: { rule: 3, claim: "a task with a lesser S gets the CPU without delay" },
  quantum: { rule: 3, claim: "the running task is not displaced in mid-quantum without cause" },
  priority: { rule: 3, claim: "STF tasks run ahead of ordinary tasks and behind real-time ones" },
  ties: { rule: 4, claim: "ties go to the running task, the earlier deadline, the earlier call" },
  "runtime-kill": { rule: 5, claim: "a task is killed when its runtime is used up, and not before" },
  "deadline-kill": { rule: 5, claim: "a task is killed at its deadline, and not before" },
  "prompt-death": { rule: 5, claim: "a killed task gets the CPU to die at once" },
  reserve: { rule: 6, claim: "ordinary tasks get their reserve" },
  "no-idle": { rule: 6, claim: "no CPU idles beside a runnable task" },
  membership: { rule: 7, claim: "fork, exec, nice and sched_setscheduler keep or end the policy as they should" },
  placement: { rule: 7, claim: "runnable tasks spread over the CPUs, as they see for themselves" },
  ordinary: { rule: 8, claim: "with no STF task, ordinary tasks share the whole CPU evenly" },
  log: { rule: 9, claim: "dmesg tells every join, choice and kill, with no line lost" },
  witness: { rule: 9, claim: "what dmesg tells is what the guest's tasks saw" },
  model: { rule: 0, claim: "each task ends as in the reference model, within 30 ms" },
  output: { rule: 0, claim: "the program prints what it should" },
  program: { rule: 0, claim: "your program joins the policy, and returns 0 or is killed by it" },
  "as-is": { rule: 0, claim: "your kernel's tasks run and end as in the reference model, within 250 ms" },
  ending: { rule: 0, claim: "your program returns 0, or is killed" },
  health: { rule: 0, claim: "the kernel does not warn, crash, hang or leak a task" },
} as const;

export type CheckName = keyof typeof CHECKS;

export const CHECK_NAMES = Object.keys(CHECKS) as CheckName[];

/** How many cases each check has judged. docs/verdict.md says what a case of each is. */
export type Cases = Record<CheckName, number>;

/** What the rules allow between a cause and its effect, in microseconds. */
export const LATENCY = 1000;

export interface Finding {
  check: CheckName;
  /** Microseconds on the log's clock; the verdict shifts it to the scenario's. */
  at?: number;
  message: string;
  /** What had the CPU and what should have, each with D, R and S. */
  ran?: string;
  expected?: string;
  /** The line of the log at which it showed. */
  line?: number;
}

/** Keeps the earliest finding of each check: later ones are mostly its echoes. Also lists the checks and counts the cases. */
export class Findings {
  readonly cases = Object.fromEntries(CHECK_NAMES.map((check) => [check, 0])) as Cases;
  /** The checks that are made on the job, whether or not they meet a case. */
  readonly made = new Set<CheckName>();
  private readonly first = new Map<CheckName, Finding>();

  add(finding: Finding): void {
    const known = this.first.get(finding.check);
    if (!known || (finding.at ?? Infinity) < (known.at ?? Infinity)) this.first.set(finding.check, finding);
  }

  met(check: CheckName, count = 1): void {
    this.cases[check] += count;
  }

  make(...checks: CheckName[]): void {
    for (const check of checks) this.made.add(check);
  }

  /** Makes a check, with one case. */
  judge(check: CheckName, fault?: string): void {
    this.make(check);
    this.met(check);
    if (fault) this.add({ check, message: fault });
  }

  get count(): number {
    return this.first.size;
  }

  /** Moves the findings so far to another clock. */
  shift(by: number): void {
    for (const finding of this.first.values()) if (finding.at !== undefined) finding.at += by;
  }

  /** Earliest first. The model's comes last, since a broken rule says more than its consequence. */
  list(): Finding[] {
    const rank = ({ check, at }: Finding): number =>
      check === "model" ? Number.MAX_VALUE : (at ?? Number.MAX_SAFE_INTEGER);
    return [...this.first.values()].sort((a, b) => rank(a) - rank(b));
  }
}

export function checkTitle(check: CheckName): string {
  return CHECKS[check].rule ? `${check} (rule ${CHECKS[check].rule})` : check;
}
