import { readFileSync } from "node:fs";
import { demoSources } from "../guest/user-programs.ts";
import { CheckError, UserError } from "../host/errors.ts";
import { statOf } from "../host/files.ts";
import { shellWord } from "../host/words.ts";
import { summaryOf } from "../present/human.ts";
import { printJson } from "../present/json.ts";
import { readDocument } from "../spec/text.ts";
import { type Options, tell } from "./options.ts";
import { type Prepared, prepare } from "./step-choose.ts";
import { buildTarget } from "./step-guest.ts";
import { saveRun } from "./step-run.ts";
import { runSuite } from "./step-suite.ts";
import { kernelFiles } from "./submit-files.ts";
import { checkPlaces, pack, placesFor } from "./submit-pack.ts";
import { handInReadme } from "./submit-readme.ts";

type Own = { out: string; notes?: string; force?: boolean };

export default async function submit(_: string[], options: Options<Own>): Promise<boolean> {
  const { out, force = false, ...rest } = options;
  const places = placesFor(out);
  checkPlaces(places, force);
  const notes = options.notes === undefined ? undefined : readDocument(options.notes);
  const prepared = await prepare(options);
  checkRequest(prepared, options);

  const target = await buildTarget(prepared, options, {});
  const { built, guest } = target;
  const trial = await runSuite(target, true);
  const failed = trial.verdicts.find(({ status }) => status !== "passed");
  if (failed) {
    const { report } = await saveRun(trial, rest);
    throw new CheckError(
      `this bzImage has not passed the tests, so nothing is packed. ${failed.name}: ${summaryOf(failed)}`,
      `See ${report}, or run "stf test" with the same flags.`,
    );
  }

  const files = await kernelFiles(prepared, built, options);
  const readme = handInReadme({ prepared, built, trial, files, onDisk: guest.image !== undefined, notes });
  const contents = new Map<string, Buffer>([
    ["README", Buffer.from(readme)],
    ["bzImage", readFileSync(built.bzImage)],
    ["config", readFileSync(built.config)],
    ...files.map(({ path, bytes }) => [`linux-${prepared.kernel.version}/${path}`, bytes] as const),
    ...[...demoSources(guest.calls)].map(([name, bytes]) => [`demos/${name}`, bytes] as const),
  ]);
  // The build took minutes, in which the user may have edited the old one.
  checkPlaces(places, force);
  const sha256 = await pack(contents, places);
  const kernel = guest.bzImage.release;
  if (options.json) printJson({ ok: true, kernel, ...places, sha256, files: [...contents.keys()].sort() });
  tell(options, `Packed Linux ${kernel}: bzImage, ${files.length} kernel files, the demos and a README.`);
  tell(options, `Tarball: ${places.tarball}\nFolder:  ${places.folder}`);
  if (prepared.kernel.version === "2.6.38.1")
    tell(options, `Read its README, then: turnin assignment_4@hy345 ${shellWord(places.folder)}`);
  return true;
}

function checkRequest({ kernel, student }: Prepared, { flags, clean }: Options<Own>): void {
  if (kernel.version !== "2.6.38.1" && flags.kernel === undefined)
    throw new UserError(
      `this would pack Linux ${kernel.version}, and the course wants 2.6.38.1`,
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
