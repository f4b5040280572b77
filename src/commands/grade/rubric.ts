// A policy's rubric. Its cases are found once for each policy, and kept in the work folder.
import { join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cacheKey, readCache, writeWhole } from "../../host/files.ts";
import { withLock } from "../../host/lock.ts";
import { readShipped } from "../../host/package.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Assignment } from "../../judge/cases/draw.ts";
import type { Rubric } from "../../judge/grade/requirement.ts";
import { type Exam, examOf, rubricOf } from "../../judge/grade/rubric.ts";
import { type Handout, handoutOf, meaningOf } from "../../policy/handout.ts";
import { builtInPolicy, loadPolicy, POLICY_NAMES, type Policy } from "../../policy/policy.ts";
import { sameKeys } from "../../spec/parameters.ts";

export async function loadRubric(policy: Policy, needsGuard: boolean, work: Workspace): Promise<Rubric> {
  const handout = handoutOf(policy);
  const assignment = await assignmentOf(policy, handout, work.folder);
  const sources = [...assignment.readings, ...assignment.others].map(({ source }) => source);
  // The bundle's entry point names its parts by their hashes.
  const key = cacheKey(readShipped("dist/cli.js"), JSON.stringify([sources, assignment.open]));
  const path = join(work.folder, "generated", `exam-${key}.json`);
  const workOut = async (): Promise<Exam> => {
    const found = examOf(assignment);
    writeWhole(path, JSON.stringify(found));
    return found;
  };
  const unlessDone = async (): Promise<Exam> =>
    readCache<Exam>(path) ?? work.journal.stage("Choose cases that tell wrong policies apart", workOut);
  const exam = readCache<Exam>(path) ?? (await withLock(path, work.journal, unlessDone));
  return rubricOf(assignment, exam, handout.names, needsGuard);
}

export async function assignmentOf(policy: Policy, { readings, open }: Handout, work: string): Promise<Assignment> {
  const others: Policy[] = [];
  for (const { policy: name } of readings) if (name) others.push(await loadPolicy(name, work));
  const odd = others.find(({ parameters }) => !sameKeys(parameters, policy.parameters));
  if (odd)
    throw new UserError(
      `${odd.file} is named as a reading of ${policy.file}, but has other parameters`,
      "Give all readings the same parameters.",
    );
  const meanings = [policy, ...others].map(meaningOf);
  const builtIn = POLICY_NAMES.map((name) => builtInPolicy(name) as Policy);
  const own = readings.find((each) => !each.policy)?.says ?? `as ${policy.name} has it`;
  return {
    readings: [policy, ...others],
    says: [own, ...readings.filter((each) => each.policy).map(({ says }) => says)],
    others: builtIn.filter((each) => !meanings.includes(meaningOf(each))),
    open,
  };
}
