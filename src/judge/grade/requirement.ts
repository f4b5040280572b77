// What is asked of a kernel.
import type { Calls } from "../../spec/job.ts";
import type { Dossier } from "./dossier.ts";
import type { Evidence } from "./evidence.ts";
import type { Reasoned } from "./judgement.ts";
import type { Case } from "./scene.ts";

export interface Requirement {
  name: string;
  /** The requirement of which it is a special case. `--only` and a weight that name that one take this one in. */
  partOf?: string | undefined;
  claim: string;
  expected: string;
  /** The jobs that it rests on. If the kernel stops in one, that fails `stable`, and this is not measured. */
  needs: string[];
  /** Jobs that it looks at too, if they ran well. */
  also?: string[];
  /** A job of those in which a stop is this requirement's own fault. */
  ownsStopIn?: string;
  /** Requirements whose faults would fail this one too. If one of them fails, a failure here tells nothing. */
  after?: string[];
  /** The same, but only for a judgement that says so. */
  suspects?: string[];
  judge(dossier: Dossier, ...evidence: Evidence[]): Reasoned;
}

/** All that is asked of a kernel. */
export interface Rubric {
  requirements: Requirement[];
  /** What the handout calls a requirement. */
  nameOf(usual: string): string;
  cases: Case[];
  proof: Proof;
  /** For each job of templates/guest/caller: its arguments, of which one may be a call's number. */
  probes: Record<string, (string | ((calls: Calls) => number))[]>;
  /** How well the "find" probe fits a pair of call numbers. With 0 they do not answer. */
  fitOf(find: Evidence): number;
}

/** How far the rubric was shown to tell wrong policies from the right one. */
export interface Proof {
  /** How many mutants fail it. */
  told: number;
  /** The faults of those that differ from a right kernel, but in no case that was tried by more than one may. */
  untold: string[];
  /** And of those that did just what a right kernel does, in every case that was tried. */
  alike: string[];
  /** What is not graded, for want of a case that shows it. */
  omitted: string[];
}
