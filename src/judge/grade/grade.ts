// From the evidence of a kernel's jobs to its marks. One fault costs one requirement: what it hides is not measured.
import { culpritFrame, type Frame } from "../../spec/frame.ts";
import type { Calls } from "../../spec/job.ts";
import type { Stop } from "../log/saved-run.ts";
import { Dossier } from "./dossier.ts";
import type { Evidence } from "./evidence.ts";
import { allOf, fail, type Judgement, pass, type Reasoned, type Result, unmeasured } from "./judgement.ts";
import type { Requirement, Rubric } from "./requirement.ts";

export type Row = Pick<Requirement, "name" | "partOf" | "claim" | "expected" | "needs">;

export interface Mark extends Omit<Judgement, "remark"> {
  name: string;
  partOf?: string | undefined;
  result: Result;
  /** Why it failed or was not measured, or a remark on a pass. */
  note?: string;
  expected: string;
  /** Unless it passed: the command that runs it alone. */
  repeat?: string;
  /** The kernel's stack, if it stopped and its symbols were at hand. */
  where?: Frame[];
}

export interface Grade {
  file: string;
  ok: boolean;
  kernel?: string;
  calls?: Calls;
  passed: number;
  /** With weights: those of the requirements that passed, of those that were not measured, and of all. */
  mark?: number;
  unmeasured?: number;
  outOf?: number;
  guestMs: number;
  /** Its own HTML page. */
  report?: string;
  /** For the assistant alone. They may name other hand-ins, and change no result. */
  remarks?: string[];
  requirements: Mark[];
}

const BOOTS: Row = {
  name: "boots",
  claim: "the kernel boots",
  expected: "a bzImage that starts the guest's first program",
  needs: [],
};
const STABLE: Row = {
  name: "stable",
  claim: "it does not panic or hang",
  expected: "every job runs to its end",
  needs: [],
};

/** By the handout's names. A requirement that has one of those stands by itself. */
export function rowsOf({ requirements, nameOf }: Rubric): Row[] {
  const rows = requirements.map(({ name, partOf, claim, expected, needs }) => {
    const own = nameOf(name);
    return { name: own, partOf: own === name && partOf ? nameOf(partOf) : undefined, claim, expected, needs };
  });
  return [BOOTS, ...rows, STABLE];
}

/** The jobs that it takes to judge these rows, and to tell whose fault a failure is. */
export function jobsFor({ requirements, nameOf }: Rubric, rows: Row[]): Set<string> {
  const isAsked = (row: string): boolean => rows.some(({ name }) => name === row || name === STABLE.name);
  const wanted = new Set(requirements.filter(({ name }) => isAsked(nameOf(name))));
  for (const { after = [], suspects = [] } of wanted)
    for (const other of requirements) if ([...after, ...suspects].includes(other.name)) wanted.add(other);
  return new Set([...wanted].flatMap(({ needs, also = [] }) => [...needs, ...also]));
}

export type Judged = Judgement & Pick<Mark, "where">;

/** A kernel that got no further than the row `name`. */
export function stoppedAt(name: string, judged: Judged): (row: string) => Judged {
  return (row) => {
    if (row === name) return judged;
    if (row === BOOTS.name) return pass("it boots");
    return judged.result === "fail" ? hiddenBy(name) : judged;
  };
}

function hiddenBy(name: string, seen?: string): Judgement {
  return { ...unmeasured(`the fault under "${name}" hides this${seen ? `: ${seen}` : ""}`), hiddenBy: name };
}

export function stopIn({ job, stop }: Evidence): Judged {
  return { ...fail(`in "${job.name}": ${stop?.cause}`, stop && causeOfStop(stop)), where: stop?.where };
}

function causeOfStop({ status, consoleTail, where = [] }: Stop): string | undefined {
  const screen = consoleTail.join("\n");
  const place = culpritFrame(where)?.file ?? /EIP.*/.exec(screen)?.[0] ?? "";
  if (/fair|_entity\b/.test(place)) return "CFS is corrupted: a task is picked in schedule() behind its class's back";
  if (status === "timed-out")
    return "a loop that never ends, or a lock that is taken twice, as by a signal or a printk under the run queue's lock";
  // CR2 holds the address that was used.
  return /NULL pointer|CR2: 0+[\da-f]{3}\b/.test(screen) ? "a NULL pointer is followed" : undefined;
}

function judgeStable(requirements: Requirement[], all: Evidence[]): Judged {
  const owner = ({ job }: Evidence): string | undefined =>
    requirements.find(({ ownsStopIn }) => ownsStopIn === job.name)?.name;
  const stops = all.filter(({ stop }) => stop);
  const own = stops.find((each) => !owner(each));
  if (own) return stopIn(own);
  const [stop, warned] = [stops[0], all.find(({ warning }) => warning)];
  if (stop) return pass("no other job stopped", `the stop in "${stop.job.name}" counts under "${owner(stop)}"`);
  return pass("every job ran to its end", warned && `the kernel warns in "${warned.job.name}": ${warned.warning}`);
}

/** Judges any row whose jobs are in `evidence`. */
export function judgeRows({ requirements, nameOf }: Rubric, evidence: Map<string, Evidence>): (row: string) => Judged {
  const dossier = new Dossier(evidence);
  const named = (name: string | undefined): Requirement[] => requirements.filter((each) => each.name === name);
  const alone = (requirement: Requirement): Reasoned =>
    dossier.once(requirement, () => {
      const seen = requirement.needs.flatMap((job) => evidence.get(job) ?? []);
      if (seen.length < requirement.needs.length) return unmeasured("its jobs were not run");
      const stopped = seen.find(({ job, stop }) => stop && job.name !== requirement.ownsStopIn);
      if (stopped) return hiddenBy(STABLE.name, `the kernel stopped in "${stopped.job.name}"`);
      return { ...requirement.judge(dossier, ...seen), where: seen.find(({ stop }) => stop)?.stop?.where };
    });
  /** The requirement whose failure hides this one. `asking` are those that wait for the answer. */
  const hider = (requirement: Requirement, asking: Requirement[]): Requirement | undefined => {
    const { result, isUnsure, blames, isSuspicious } = alone(requirement);
    if (result === "pass" && !isUnsure) return undefined;
    const { after = [], suspects = [] } = requirement;
    const others = [blames, ...after, ...(isSuspicious ? suspects : [])].flatMap(named);
    for (const other of others.filter((each) => each !== requirement && !asking.includes(each))) {
      if (alone(other).blames === requirement.name && result === "fail") continue;
      const found = hider(other, [...asking, requirement]) ?? (alone(other).result === "fail" ? other : undefined);
      if (found) return found;
    }
    return undefined;
  };
  return (row) => {
    if (row === BOOTS.name) return pass("it boots");
    const requirement = requirements.find(({ name }) => nameOf(name) === row);
    if (!requirement) return judgeStable(requirements, [...evidence.values()]);
    const { blames: _, isSuspicious, isUnsure, isEarlyEnd, ...judged } = alone(requirement);
    const fault = judged.hiddenBy ? undefined : hider(requirement, []);
    // Two faults must not hide one another.
    const isShown = fault && !hider(fault, []);
    return isShown ? hiddenBy(nameOf(fault.name), judged.result === "pass" ? undefined : judged.seen) : judged;
  };
}

export function markOf({ name, partOf, expected }: Row, { result, remark, ...judged }: Judged, repeat: string): Mark {
  return result === "pass"
    ? { name, partOf, result, note: remark, expected, ...judged }
    : { name, partOf, result, note: judged.seen, expected, ...judged, repeat };
}

export type Weights = ReadonlyMap<string, number>;

/** A requirement's parts count with it, unless they have weights of their own. */
export function weigh(all: Mark[], weights: Weights): Pick<Grade, "mark" | "unmeasured" | "outOf"> {
  const resultOf = (mark: Mark): Result =>
    allOf(mark, ...all.filter(({ name, partOf }) => partOf === mark.name && !weights.has(name))).result;
  const sum = (...results: Result[]): number => {
    const marks = all.filter((mark) => results.includes(resultOf(mark)));
    return Number(marks.reduce((total, { name }) => total + (weights.get(name) ?? 0), 0).toFixed(6));
  };
  return { mark: sum("pass"), unmeasured: sum("not-run"), outOf: sum("pass", "fail", "not-run") };
}
