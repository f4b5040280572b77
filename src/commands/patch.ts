import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { cacheKey, remove, statOf, writeWhole } from "../host/files.ts";
import { plural, shellWord } from "../host/words.ts";
import { probedFixes, rememberedFixes } from "../kernel/build/host-fixes.ts";
import type { Changes } from "../kernel/patch/draft.ts";
import { writeInPlace } from "../kernel/patch/in-place.ts";
import { assertApplies, describeEdit, planPatch } from "../kernel/patch/plan.ts";
import type { Student } from "../kernel/patch/student.ts";
import { provideSource } from "../kernel/source/provide.ts";
import { openTree } from "../kernel/source/tree.ts";
import { callNames } from "../policy/description.ts";
import { printJson } from "../present/json.ts";
import { table } from "../present/terminal/table.ts";
import { numbersOf } from "../spec/job.ts";
import type { Invocation } from "./invocation.ts";
import { chooseKernel } from "./steps/build.ts";

type PatchFlags = { check?: boolean; inPlace?: boolean };

const OUR_PATCH = /^000\d-sched-add-the-.*\.patch$/;

export default async function patch({ flags, work }: Invocation<PatchFlags>): Promise<boolean> {
  const { selection, policy, generated, student } = await chooseKernel(flags, work);
  const { kernel } = selection;
  if (flags.inPlace && (flags.check || selection.download || !statOf(selection.source)?.isDirectory())) {
    throw new UserError(
      "--in-place changes a folder, and cannot go with --check or a tarball",
      "Give --source DIR, or leave out --in-place.",
    );
  }
  const source = await provideSource(selection, flags.check ? [] : ["git"], work);
  const tree = await openTree(source, kernel.source.unused ?? [], work);
  // Nothing is compiled here, so the compiler's symptoms are those that the tree's last build met.
  const fixes = [...(await probedFixes(tree.root, kernel.hostFixes)), ...rememberedFixes(tree, work.folder)];
  const plan = planPatch(tree.root, { kernel, generated, student, hostFixes: fixes });
  const { edits, calls, replaced, warnings, hostFixes, changes } = plan;
  const ok = edits.every(({ status }) => status === "ok");
  if (!flags.check) assertApplies(plan, kernel);
  const series = flags.check ? undefined : await writeSeries(changes, student, flags.out, work.folder);
  if (flags.inPlace) writeInPlace(source, changes);

  if (flags.json) {
    const files = [...changes.keys()];
    printJson({ ok, edits, kernel: kernel.version, calls, replaced, warnings, hostFixes, files, series });
    return ok;
  }
  const rows = edits.map((edit) => [edit.status, describeEdit(edit), edit.why]);
  work.journal.tell(table(["edit", "file", "why"], rows));
  for (const line of replaced) work.journal.tell(`Replaced: ${line}`);
  for (const line of warnings) work.journal.tell(`Warning: ${line}`);
  const numbers = numbersOf(calls, policy.calls.results);
  const numbered = callNames(policy).map((name, at) => `${name} is ${numbers[at]}`);
  work.journal.tell(`System calls: ${numbered.join(", ")}.`);
  if (!series)
    work.journal.tell(ok ? "Every edit fits. Nothing was written." : "The patch does not fit. Nothing was written.");
  else if (series.length === 0) work.journal.tell("The tree has this patch already.");
  else if (flags.inPlace)
    work.journal.tell(
      `Wrote ${plural(changes.size, "file")} in ${source}. The same as patches, which "patch -p1 -R" undoes:\n${series.join("\n")}`,
    );
  else
    work.journal.tell(
      `${plural(changes.size, "file")} would change. To apply them, in the kernel's tree:\n  cat ${series.map(shellWord).join(" ")} | patch -p1`,
    );
  return ok;
}

async function writeSeries(
  changes: Changes,
  student: Student,
  out: string | undefined,
  work: string,
): Promise<string[]> {
  const series = await (await import("../kernel/patch/series.ts")).formatSeries(changes, student, work);
  const folder = out === undefined ? join(work, "patches", cacheKey(...series.values())) : resolve(out);
  for (const name of series.size > 0 && statOf(folder) ? readdirSync(folder) : [])
    if (OUR_PATCH.test(name)) remove(join(folder, name));
  for (const [name, bytes] of series) writeWhole(join(folder, name), bytes);
  return [...series.keys()].map((name) => join(folder, name));
}
