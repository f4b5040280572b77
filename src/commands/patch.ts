import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { cacheKey, remove, statOf, writeWhole } from "../host/files.ts";
import { plural, shellWord } from "../host/words.ts";
import { writeInPlace } from "../kernel/in-place.ts";
import { assertApplies, describeEdit, type Plan, planPatch } from "../kernel/plan.ts";
import { openTree } from "../kernel/tree.ts";
import { printJson } from "../present/json.ts";
import { table } from "../present/table.ts";
import { type Options, tell } from "./options.ts";
import { type Prepared, prepare, provideSource } from "./step-choose.ts";

type Own = { check?: boolean; inPlace?: boolean };

const OUR_PATCH = /^000\d-sched-add-the-.*\.patch$/;

export default async function patch(_: string[], options: Options<Own>): Promise<boolean> {
  const prepared = await prepare(options);
  const { kernel, source } = prepared;
  if (options.inPlace && (options.check || !statOf(source)?.isDirectory())) {
    throw new UserError(
      "--in-place changes a folder, and cannot go with --check or a tarball",
      "Give --source DIR, or leave out --in-place.",
    );
  }
  await provideSource(prepared, options, options.check ? [] : ["git"]);
  const plan = planPatch((await openTree(source, options.work, kernel.version !== "6.1")).root, prepared);
  const { edits, calls, replaced, warnings, hostFixes, changes } = plan;
  const ok = edits.every(({ status }) => status === "ok");
  if (!options.check) assertApplies(plan, kernel);
  const series = options.check ? undefined : await write(plan, prepared, options);

  if (options.json) {
    const files = [...changes.keys()];
    printJson({ ok, edits, kernel: kernel.version, calls, replaced, warnings, hostFixes, files, series });
    return ok;
  }
  tell(
    options,
    table(
      ["edit", "file", "why"],
      edits.map((edit) => [edit.status, describeEdit(edit), edit.why]),
    ),
  );
  for (const line of replaced) tell(options, `Replaced: ${line}`);
  for (const line of warnings) tell(options, `Warning: ${line}`);
  tell(options, `System calls: set_task_params is ${calls.set}, get_task_params is ${calls.get}.`);
  if (!series)
    tell(options, ok ? "Every edit fits. Nothing was written." : "The patch does not fit. Nothing was written.");
  else if (series.length === 0) tell(options, "The tree has this patch already.");
  else if (options.inPlace)
    tell(
      options,
      `Wrote ${plural(changes.size, "file")} in ${source}. The same as patches, which "patch -p1 -R" undoes:\n${series.join("\n")}`,
    );
  else
    tell(
      options,
      `${plural(changes.size, "file")} would change. To apply them, in the kernel's tree:\n  cat ${series.map(shellWord).join(" ")} | patch -p1`,
    );
  return ok;
}

async function write(
  { changes }: Plan,
  { kernel, source, student }: Prepared,
  { out, work, inPlace }: Options<Own>,
): Promise<string[]> {
  const series = await (await import("../kernel/series.ts")).formatSeries(changes, student, work);
  const folder =
    out === undefined ? join(work, "patches", `${kernel.version}-${cacheKey(...series.values())}`) : resolve(out);
  for (const name of series.size > 0 && statOf(folder) ? readdirSync(folder) : [])
    if (OUR_PATCH.test(name)) remove(join(folder, name));
  for (const [name, bytes] of series) writeWhole(join(folder, name), bytes);
  if (inPlace) writeInPlace(source, changes);
  return [...series.keys()].map((name) => join(folder, name));
}
