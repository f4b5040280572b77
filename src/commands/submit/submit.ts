import { readFileSync } from "node:fs";
import { demoSources } from "../../guest/programs/demo-sources.ts";
import { CheckError, UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { plural, shellWord } from "../../host/words.ts";
import { COURSE_KERNEL } from "../../kernel/kernels.ts";
import { isShipped } from "../../policy/cache.ts";
import { printJson } from "../../present/json.ts";
import { summaryOf } from "../../present/terminal/verdicts.ts";
import { readDocument } from "../../spec/text.ts";
import type { Invocation } from "../invocation.ts";
import { type ChosenKernel, chooseKernel } from "../steps/build.ts";
import { buildGuest } from "../steps/guest.ts";
import { saveRun } from "../steps/run.ts";
import { runSuite } from "../steps/suite.ts";
import { kernelFiles } from "./files.ts";
import { checkPlaces, pack, placesFor } from "./pack.ts";
import { handInReadme, policyPath } from "./readme.ts";

type SubmitFlags = { out: string; notes?: string; force?: boolean; packFailed?: boolean };

export default async function submit({ flags, typed, work }: Invocation<SubmitFlags>): Promise<boolean> {
  const { force = false, clean } = flags;
  const { journal } = work;
  const places = placesFor(flags.out);
  checkPlaces(places, force);
  const notes = flags.notes === undefined ? undefined : readDocument(flags.notes);
  const chosen = await chooseKernel(flags, work);
  const { version, course } = chosen.selection.kernel;
  checkRequest(chosen, typed.kernel !== undefined, clean);

  const { built, guest } = await buildGuest(chosen, flags, work);
  const run = await runSuite(guest, true);
  const failed = run.verdicts.filter(({ status }) => status !== "passed");
  if (failed[0] && !flags.packFailed) {
    const { report } = await saveRun(run, undefined, work.folder);
    throw new CheckError(
      `this bzImage has not passed the tests, so nothing is packed. ${failed[0].name}: ${summaryOf(failed[0])}`,
      `See ${report}, or run "stf test" with the same flags.\n  To hand it in as it is, add --pack-failed: its README then lists the failed checks.`,
    );
  }

  const files = await kernelFiles(chosen.selection, built, clean, chosen.policy, work);
  const readme = handInReadme({ chosen, built, run, files, onDisk: guest.image !== undefined, notes });
  const contents = new Map<string, Buffer>([
    ["README", Buffer.from(readme)],
    ["bzImage", readFileSync(built.bzImage)],
    ["config", readFileSync(built.config)],
    ...files.map(({ path, bytes }) => [`linux-${version}/${path}`, bytes] as const),
    ...[...demoSources(guest.calls, guest.policy)].map(([name, bytes]) => [`demos/${name}`, bytes] as const),
  ]);
  if (!isShipped(guest.policy.name, guest.policy.source))
    contents.set(policyPath(guest.policy), Buffer.from(guest.policy.source));
  // The build took minutes, in which the user may have edited the old one.
  checkPlaces(places, force);
  const sha256 = await pack(contents, places);
  const kernel = guest.bzImage.release;
  const failedJobs = failed.map(({ name }) => name);
  if (flags.json) printJson({ ok: true, kernel, ...places, sha256, files: [...contents.keys()].sort(), failedJobs });
  journal.tell(`Packed Linux ${kernel}: bzImage, ${files.length} kernel files, the demos and a README.`);
  if (failed.length > 0) journal.tell(`It FAILED ${plural(failed.length, "job")} of the suite, as its README says.`);
  journal.tell(`Tarball: ${places.tarball}\nFolder:  ${places.folder}`);
  journal.tell("stf generated this code. Check your course's rules on generated code before you hand it in.");
  if (course) journal.tell(`Read its README, then: ${course.turnin} ${shellWord(places.folder)}`);
  return true;
}

function checkRequest(
  { selection: { kernel }, student }: ChosenKernel,
  kernelIsNamed: boolean,
  clean: string | undefined,
): void {
  if (!kernel.course && !kernelIsNamed)
    throw new UserError(
      `this would pack Linux ${kernel.version}, and the course wants ${COURSE_KERNEL.version}`,
      `Give --source the course's tarball or your Assignment 3 tree, or --kernel ${kernel.version} to pack it anyway.`,
    );
  if (!student.name || !student.id)
    throw new UserError(
      "a hand-in needs your name and student number",
      'Give --name and --id, or write "name: ..." and "id: ..." in stf.yaml.',
    );
  if (clean !== undefined && !statOf(clean))
    throw new UserError(`--clean ${clean}: there is no such file or folder`, "Give the untouched tarball or tree.");
}
