// The requirements that templates/guest/caller answers: the calls, other tasks, and ordinary ones.
import type { Policy } from "../../policy/policy.ts";
import { type Args, formatCArgs } from "../../spec/parameters.ts";
import { type CallCases, setterCall } from "../cases/calls.ts";
import type { Assignment } from "../cases/draw.ts";
import { setterMutants } from "../cases/mutants.ts";
import { describeStatus } from "../log/guest-record.ts";
import { probeValues } from "../verify/expected-probes.ts";
import type { Dossier } from "./dossier.ts";
import type { Evidence } from "./evidence.ts";
import { allOf, fail, type Judgement, pass } from "./judgement.ts";
import type { Requirement, Rubric } from "./requirement.ts";

const [EPERM, EINVAL] = [1, 22];

/** A policy's calls, and arguments to try them with. */
interface CallSheet extends CallCases {
  policy: Policy;
  others: Policy[];
}

function said({ record }: Evidence, line: string): number[] {
  return probeValues(record.output, line)[0] ?? [];
}

/** The getter's result, and the struct's fields, each aligned to its size. */
function got({ policy }: CallSheet, evidence: Evidence, line: string): { result?: number; args: number[] } {
  const [result, ...words] = said(evidence, line);
  const bytes = new DataView(Int32Array.from({ length: 4 }, (_, index) => words[index] ?? -1).buffer);
  let end = 0;
  const args = policy.parameters.map(({ type }) => {
    const size = type === "char" ? 1 : 4;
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
  if (sheet.refused.length === 0 && set === 0) return 1;
  return refuses && set === refusal && got(sheet, find, "round-trip").result === 0 ? 1 : 0;
}

function judgeCalls(sheet: CallSheet, find: Evidence): Judgement {
  const { calls, parameters } = sheet.policy;
  const getter = calls.get;
  const [[set], { result, args }] = [said(find, "set"), got(sheet, find, "round-trip")];
  const call = setterCall(sheet.policy, sheet.good);
  if (set === undefined || result === undefined) return fail(`the task did not live through ${call} and ${getter}`);
  if (set !== 0)
    return fail(
      `${call} gave ${set}`,
      Math.abs(set) === EINVAL ? "mixed units: the setter compares times of different units as they are" : undefined,
    );
  const seen = `after ${call}, ${getter} gave ${result} and filled in (${formatCArgs(parameters, args)})`;
  if (!holdsGood(sheet, find, "round-trip"))
    return fail(
      seen,
      "the getter does not copy the declared values with copy_to_user, or the setter changed their unit",
    );
  return result === 0 ? pass(seen) : fail(seen, "the getter has no return value");
}

/** The first mutant that accepts just what the kernel does. A task that was accepted may not live to say so. */
function setterCause(sheet: CallSheet, dossier: Dossier): string | undefined {
  const answers = Object.entries({ accepted: sheet.accepted, refusals: sheet.refused }).flatMap(([job, lists]) => {
    const evidence = dossier.usable(job);
    return evidence ? lists.map((args) => [args, !said(evidence, args.join())[0]] as const) : [];
  });
  return setterMutants(sheet.policy, sheet.others).find(({ policy }) =>
    answers.every(([args, isAccepted]) => policy.accepts(args) === isAccepted),
  )?.cause;
}

function judgeAccepted(sheet: CallSheet, dossier: Dossier): Judgement[] {
  const evidence = dossier.usable("accepted");
  return sheet.accepted.flatMap((args) => {
    const [result] = evidence ? said(evidence, args.join()) : [];
    return result ? fail(`${setterCall(sheet.policy, args)} gave ${result}`, setterCause(sheet, dossier)) : [];
  });
}

function judgeErrors(sheet: CallSheet, dossier: Dossier, refusals: Evidence, pointers: Evidence): Judgement {
  const getter = sheet.policy.calls.get;
  const cases = [
    ...sheet.refused.map((args) => [setterCall(sheet.policy, args), said(refusals, args.join())] as const),
    [`${getter}(NULL)`, said(pointers, "get-null")] as const,
    [`${getter}(an unmapped address)`, said(pointers, "get-unmapped")] as const,
  ];
  const wrong = cases.filter(([, [result = 0]]) => Math.abs(result) !== EINVAL);
  if (wrong[0]) {
    const seen = wrong.map(
      ([call, [result]]) => `${call} ${result === undefined ? "ended the task" : `gave ${result}`}`,
    );
    const cause =
      cases.indexOf(wrong[0]) < sheet.refused.length
        ? (setterCause(sheet, dossier) ?? "the setter lacks this check")
        : "the getter uses the pointer without copy_to_user, or ignores what that returns";
    return fail(seen.join(", "), wrong[0][1][0] ? undefined : cause);
  }
  const find = dossier.usable("find");
  const wasAsked = find && holdsGood(sheet, find, "round-trip") && said(find, "after-refusal").length > 0;
  if (wasAsked && !holdsGood(sheet, find, "after-refusal"))
    return fail(
      "a refused call changed the task's parameters",
      "the setter stores its arguments before it checks them",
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
      `a task that never called has the parameters (${formatCArgs(sheet.policy.parameters, sheet.good)}) of another`,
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

export function callRows(assignment: Assignment, cases: CallCases): Pick<Rubric, "requirements" | "probes" | "fitOf"> {
  const sheet = { ...cases, policy: assignment.readings[0], others: assignment.others };
  const { good, accepted, refused } = cases;
  const requirements: Requirement[] = [
    {
      name: "calls",
      claim: "a task can set its parameters, and get them back as declared",
      expected: `the setter accepts good values, and after ${setterCall(sheet.policy, good)} the getter gives 0 and the same values`,
      needs: ["find"],
      also: ["accepted", "refusals"],
      judge: (dossier, find) => allOf(judgeCalls(sheet, find), ...judgeAccepted(sheet, dossier)),
    },
    {
      name: "errors",
      claim: "arguments that the policy refuses and a bad pointer get EINVAL",
      expected: "arguments just outside the valid ones, and a NULL or unmapped pointer, each get EINVAL",
      needs: ["refusals", "pointers"],
      ownsStopIn: "pointers",
      after: ["calls"],
      judge: (dossier, refusals, pointers) =>
        pointers.stop
          ? fail(
              `a bad pointer stopped the kernel: ${pointers.stop.cause}`,
              "the getter writes straight through the user's pointer, without copy_to_user",
            )
          : judgeErrors(sheet, dossier, refusals, pointers),
    },
    {
      name: "only-callers",
      claim: "a task that has not called is left alone",
      expected: "beside a task that calls, one that does not has no parameters and is not killed",
      needs: ["family"],
      judge: (_, family) => judgeFamily(sheet, family),
    },
    {
      name: "ordinary",
      claim: "with no such task, ordinary tasks share the CPU evenly",
      expected: "each of two ordinary spinners gets 200 to 400 ms of 600",
      needs: ["sharing"],
      judge: (_, sharing) => judgeSharing(sharing),
    },
  ];
  const lists = (...each: Args[]): string[] => each.map((args) => args.join());
  const probes = {
    find: lists(good, ...refused.slice(0, 1)),
    entry: lists(good),
    accepted: lists(...accepted),
    refusals: lists(...refused),
    pointers: [],
    family: lists(good),
    sharing: [],
  };
  return { requirements, probes, fitOf: (find) => fitOf(sheet, find) };
}
