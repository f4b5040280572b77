// The requirements that templates/guest/caller answers: the calls, other tasks, and ordinary ones.

import { probeValues } from "./expected-probes.ts";
import type { Evidence } from "./grade-evidence.ts";
import { fail, type Judgement, pass, type Requirement, type Rubric } from "./grade-requirement.ts";
import { describeStatus } from "./guest-record.ts";

const [EPERM, EINVAL] = [1, 22];

/** A policy's calls, and arguments to try them with. */
export interface CallSheet {
  setter: string;
  getter: string;
  /** The bytes of each field of the getter's struct. */
  sizes: number[];
  good: readonly number[];
  bad: (readonly number[])[];
  /** What the bad ones have in common, in words. */
  refuses: string;
  /** Arguments as C writes them. */
  show(args: readonly number[]): string;
}

function said({ record }: Evidence, line: string): number[] {
  return probeValues(record.output, line)[0] ?? [];
}

/** The getter's result, and the struct's fields, each aligned to its size. */
function got({ sizes }: CallSheet, evidence: Evidence, line: string): { result?: number; args: number[] } {
  const [result, ...words] = said(evidence, line);
  const bytes = new DataView(Int32Array.from({ length: 4 }, (_, index) => words[index] ?? -1).buffer);
  let end = 0;
  const args = sizes.map((size) => {
    const at = Math.ceil(end / size) * size;
    end = at + size;
    return size === 1 ? bytes.getInt8(at) : bytes.getInt32(at, true);
  });
  return { result, args };
}

function holdsGood(sheet: CallSheet, evidence: Evidence, line: string): boolean {
  return got(sheet, evidence, line).args.join() === sheet.good.join();
}

function fitOf(sheet: CallSheet, find: Evidence): number {
  const [[refusal = 0], [set]] = [said(find, "refusal"), said(find, "set")];
  const refuses = Math.abs(refusal) === EINVAL || refusal === -EPERM;
  if (holdsGood(sheet, find, "round-trip")) return 3;
  if (refuses && set === 0) return 2;
  return refuses && set === refusal && got(sheet, find, "round-trip").result === 0 ? 1 : 0;
}

function judgeCalls(sheet: CallSheet, find: Evidence): Judgement {
  const { setter, getter, good, show } = sheet;
  const [[set], { result, args }] = [said(find, "set"), got(sheet, find, "round-trip")];
  const call = `${setter}(${show(good)})`;
  if (set === undefined || result === undefined) return fail(`the task did not live through ${call} and ${getter}`);
  if (set !== 0)
    return fail(
      `${call} gave ${set}`,
      Math.abs(set) === EINVAL ? "mixed units: the setter compares times of different units as they are" : undefined,
    );
  const seen = `after ${call}, ${getter} gave ${result} and filled in (${show(args)})`;
  if (!holdsGood(sheet, find, "round-trip"))
    return fail(
      seen,
      "the getter does not copy the declared values with copy_to_user, or the setter changed their unit",
    );
  return result === 0 ? pass(seen) : fail(seen, "the getter has no return value");
}

function judgeErrors({ setter, getter, bad, show }: CallSheet, refusals: Evidence, pointers: Evidence): Judgement {
  const unchecked = "the getter uses the pointer without copy_to_user, or ignores what that returns";
  const cases = [
    ...bad.map(
      (args) => [`${setter}(${show(args)})`, said(refusals, args.join()), "the setter lacks this check"] as const,
    ),
    [`${getter}(NULL)`, said(pointers, "get-null"), unchecked] as const,
    [`${getter}(an unmapped address)`, said(pointers, "get-unmapped"), unchecked] as const,
  ];
  const wrong = cases.filter(([, [result = 0]]) => Math.abs(result) !== EINVAL);
  const [, [first] = [], cause] = wrong[0] ?? [];
  if (wrong.length > 0)
    return fail(
      wrong
        .map(([call, [result]]) => `${call} ${result === undefined ? "ended the task" : `gave ${result}`}`)
        .join(", "),
      first ? undefined : cause,
    );
  const positive = cases.some(([, [result]]) => result === EINVAL);
  return pass(
    `all ${cases.length} bad calls got EINVAL`,
    positive ? "EINVAL is returned as +22, not -22, so libc sets no errno" : undefined,
  );
}

function judgeFamily(sheet: CallSheet, family: Evidence): Judgement {
  const [status] = said(family, "bystander-status");
  if (holdsGood(sheet, family, "bystander"))
    return fail(
      `a task that never called has the parameters (${sheet.show(sheet.good)}) of another`,
      "the parameters are kept in a global variable, not in task_struct",
    );
  if (status !== 0)
    return fail(
      `a task that never called ${status === undefined ? "did not end" : describeStatus(status)}`,
      "the scheduler does not check whether a task has set its parameters",
    );
  const reading = holdsGood(sheet, family, "child")
    ? "a child inherits its parent's parameters"
    : "a child starts as an ordinary task";
  return { ...pass("a task that never called lived on, with no parameters"), reading };
}

function judgeSharing({ record }: Evidence): Judgement {
  const shares = probeValues(record.output, "share").flat();
  const seen = `two ordinary spinners got ${shares.join(" and ") || "none"} ms of 600`;
  return shares.length === 2 && shares.every((share) => share >= 200 && share <= 400) ? pass(seen) : fail(seen);
}

export function callRubric(sheet: CallSheet): Omit<Rubric, "scenarios"> {
  const { setter, getter, good, bad, refuses, show } = sheet;
  const requirements: Requirement[] = [
    {
      name: "calls",
      claim: "a task can set its parameters, and get them back as declared",
      expected: `${setter}(${show(good)}) gives 0, and then ${getter} gives 0 and the same values`,
      needs: ["find"],
      judge: (find) => judgeCalls(sheet, find),
    },
    {
      name: "errors",
      claim: `${refuses} and a bad pointer get EINVAL`,
      expected: `${refuses} and a NULL or unmapped pointer each get EINVAL`,
      needs: ["refusals", "pointers"],
      ownsStopIn: "pointers",
      after: ["calls"],
      judge: (refusals, pointers) =>
        pointers.stop
          ? fail(
              `a bad pointer stopped the kernel: ${pointers.stop.cause}`,
              "the getter writes straight through the user's pointer, without copy_to_user",
            )
          : judgeErrors(sheet, refusals, pointers),
    },
    {
      name: "only-callers",
      claim: "a task that has not called is left alone",
      expected: "beside a task that calls, one that does not has no parameters and is not killed",
      needs: ["family"],
      judge: (family) => judgeFamily(sheet, family),
    },
    {
      name: "ordinary",
      claim: "with no such task, ordinary tasks share the CPU evenly",
      expected: "each of two ordinary spinners gets 200 to 400 ms of 600",
      needs: ["sharing"],
      judge: judgeSharing,
    },
  ];
  const lists = (...each: (readonly number[])[]): string[] => each.map((args) => args.join());
  const probes = {
    find: lists(good, ...bad.slice(0, 1)),
    refusals: lists(...bad),
    pointers: [],
    family: lists(good),
    sharing: [],
  };
  return { requirements, probes, fitOf: (find) => fitOf(sheet, find) };
}
