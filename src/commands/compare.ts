import { join, resolve } from "node:path";
import { scenarioJob } from "../guest/jobs/jobs.ts";
import { CheckError, UserError } from "../host/errors.ts";
import { cacheKey, statOf } from "../host/files.ts";
import { printable, shellWord } from "../host/words.ts";
import { simulate } from "../judge/model/model.ts";
import { endOf, type Timeline } from "../judge/model/timeline.ts";
import { COMPARED_NAMES } from "../policy/names.ts";
import { loadPolicy, type Policy } from "../policy/policy.ts";
import { comparisonRows, metricsOf } from "../present/comparison.ts";
import { withCpuCount } from "../present/cpus.ts";
import { printJson } from "../present/json.ts";
import { writeReport } from "../present/page/report.ts";
import type { Section } from "../present/page/section.ts";
import { timelineJson } from "../present/tasks.ts";
import { table } from "../present/terminal/table.ts";
import { textTimeline, timelineKey } from "../present/terminal/timeline.ts";
import { summaryOf } from "../present/terminal/verdicts.ts";
import { sameKeys } from "../spec/parameters.ts";
import { loadScenarios } from "../spec/scenario/load.ts";
import { mostCpus, type Scenario } from "../spec/scenario/scenario.ts";
import type { Invocation } from "./invocation.ts";
import { openGuest } from "./steps/guest.ts";
import { runAndJudge } from "./steps/run.ts";

type Comparing = Invocation<{ boot?: boolean; cpus?: number }>;

interface Column {
  /** As given to --policy. */
  name: string;
  policy: Policy;
  label: string;
}

export default async function compare(invocation: Comparing): Promise<boolean> {
  const { args, flags, typed, work } = invocation;
  const columns = await loadColumns(typed.policy as unknown as string[] | undefined, work.folder);
  // Every policy must take the scenarios' keys, so each reads the files. With none, the first says which are run.
  const [scenarios = []] = columns.map(({ policy }) => loadScenarios(args, policy, flags.cpus));
  const [first, ...others] = columns.map(({ policy }) => policy) as [Policy, ...Policy[]];
  const unlike = others.find(({ parameters }) => !sameKeys(parameters, first.parameters));
  if (unlike)
    throw new UserError(
      `${first.name} and ${unlike.name} have different parameters, so no scenario suits both`,
      "Compare policies whose parameters have the same names, order and units.",
    );
  const sections = scenarios.map(({ name, background }): Section => ({ name, background, tracks: [] }));
  for (const column of columns)
    for (const [index, timeline] of (await timelinesOf(column, scenarios, invocation)).entries())
      sections[index]?.tracks.push({ label: column.label, policy: column.policy, timeline });
  const title = `${columns.map(({ label }) => label).join(", ")}: ${flags.boot ? "each in a booted kernel" : "in the reference model; no kernel is booted"}`;
  const folder =
    flags.out ?? join(work.folder, "runs", `compare-${cacheKey(title, JSON.stringify([scenarios, columns]))}`);
  const saved = writeReport(resolve(folder), title, sections);

  if (flags.json) {
    const policies = ({ tracks, background }: Section): object[] =>
      tracks.map((track) => ({
        policy: track.label,
        ...metricsOf(track, background),
        tasks: timelineJson(track.timeline).tasks,
      }));
    printJson({
      ok: true,
      booted: flags.boot ?? false,
      scenarios: sections.map((section, index) => ({
        name: section.name,
        cpus: scenarios[index]?.cpus,
        policies: policies(section),
      })),
      ...saved,
    });
  } else {
    const key = timelineKey(sections.flatMap(({ tracks }) => tracks.map(({ timeline }) => timeline)));
    work.journal.tell([`${title}.`, ...sections.map(describe), `  ${key}`, `Report: ${saved.report}`].join("\n\n"));
  }
  return true;
}

/** Each policy once. A file is labelled with its path if another policy has its name. */
async function loadColumns(given: string[] | undefined, work: string): Promise<Column[]> {
  const listed = given?.flatMap((each) => (statOf(each) ? [each] : each.split(",").map((name) => name.trim())));
  const loaded: Omit<Column, "label">[] = [];
  for (const name of listed?.some(Boolean) ? listed.filter(Boolean) : COMPARED_NAMES) {
    const policy = await loadPolicy(name, work);
    if (!loaded.some((other) => other.policy.name === policy.name && other.policy.source === policy.source))
      loaded.push({ name, policy });
  }
  return loaded.map(({ name, policy }) => {
    const isShared = loaded.filter((other) => other.policy.name === policy.name).length > 1;
    return { name, policy, label: isShared ? printable(name) : policy.name };
  });
}

/** From the model, or with --boot from a kernel. */
async function timelinesOf(column: Column, scenarios: Scenario[], { flags, work }: Comparing): Promise<Timeline[]> {
  const { name, policy, label } = column;
  if (!flags.boot) return scenarios.map((scenario) => simulate(scenario, policy));
  const guest = await openGuest({ ...flags, policy: name, cpus: mostCpus(scenarios) }, work);
  const jobs = scenarios.map((scenario) => scenarioJob(scenario, policy));
  const { verdicts } = await runAndJudge(guest, jobs);
  const failed = verdicts.find(({ status }) => status !== "passed");
  if (failed)
    throw new CheckError(
      `${failed.name} fails under ${label}: ${summaryOf(failed)}`,
      `See why with "stf test --policy ${shellWord(name)}".`,
    );
  return verdicts.map(({ kernel }) => kernel);
}

function describe(section: Section): string {
  const { name, tracks } = section;
  const timelines = tracks.map(({ timeline }) => timeline);
  const span = Math.max(...timelines.map(endOf));
  const drawn = tracks.map(({ label, timeline }) => `  ${label}\n${textTimeline(timeline, span)}`);
  const figures = table(["", ...tracks.map(({ label }) => label)], comparisonRows(section));
  return [withCpuCount(name, timelines[0]), figures, ...drawn].join("\n\n");
}
