import { join, resolve } from "node:path";
import { simulate } from "../../model/simulate.ts";
import { endOf } from "../../model/timeline.ts";
import { comparisonRows, metricsOf } from "../../output/comparison.ts";
import { summaryOf } from "../../output/human.ts";
import { printJson } from "../../output/json.ts";
import { table } from "../../output/table.ts";
import { taskJson } from "../../output/tasks.ts";
import { TIMELINE_KEY, textTimeline } from "../../output/timeline.ts";
import { type Options, tell } from "../../pipeline/options.ts";
import { openTarget } from "../../pipeline/target.ts";
import { runTrial } from "../../pipeline/trial.ts";
import { loadPolicy, POLICY_NAMES } from "../../policy/policy.ts";
import type { Section, Track } from "../../report/section.ts";
import { writeReport } from "../../report/write.ts";
import { scenarioJob } from "../../run/job.ts";
import { loadScenarios } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { CheckError } from "../../support/errors.ts";
import { cacheKey, statOf } from "../../support/files.ts";

type Own = { boot?: boolean };

export default async function compare(files: string[], options: Options<Own>): Promise<boolean> {
  const scenarios = loadScenarios(files);
  const given = options.flags.policy as unknown as string[] | undefined;
  const names = [
    ...new Set(
      given?.flatMap((each) => (statOf(each) ? [each] : each.split(",").map((name) => name.trim()))) ?? POLICY_NAMES,
    ),
  ];
  const sections = scenarios.map(({ name }): Section => ({ name, tracks: [] }));
  for (const name of names) await loadPolicy(name, options.work);
  for (const name of names) {
    for (const [index, track] of (await tracksOf(name, scenarios, options)).entries())
      sections[index]?.tracks.push(track);
  }
  const title = `${names.length} policies, ${options.boot ? "each in a booted kernel" : "in the reference model"}`;
  const folder =
    options.out ?? join(options.work, "runs", `compare-${cacheKey(title, JSON.stringify([scenarios, names]))}`);
  const saved = writeReport(resolve(folder), title, sections);

  if (options.json) {
    const policies = ({ tracks }: Section): object[] =>
      tracks.map(({ label, timeline }) => ({
        policy: label,
        ...metricsOf(timeline),
        tasks: timeline.tasks.map(taskJson),
      }));
    printJson({
      ok: true,
      booted: options.boot ?? false,
      scenarios: sections.map((section) => ({ name: section.name, policies: policies(section) })),
      ...saved,
    });
  } else {
    tell(
      options,
      [`${title}.`, ...sections.map(describe), `  ${TIMELINE_KEY}`, `Report: ${saved.report}`].join("\n\n"),
    );
  }
  return true;
}

async function tracksOf(name: string, scenarios: Scenario[], options: Options<Own>): Promise<Track[]> {
  const policy = await loadPolicy(name, options.work);
  if (!options.boot)
    return scenarios.map((scenario) => ({ label: policy.name, policy, timeline: simulate(scenario, policy) }));
  const jobs = scenarios.map((scenario) => scenarioJob(scenario, policy));
  const { verdicts } = await runTrial(await openTarget({ ...options, policy: name }), jobs);
  const failed = verdicts.find(({ status }) => status !== "passed");
  if (failed)
    throw new CheckError(
      `${failed.name} fails under ${policy.name}: ${summaryOf(failed)}`,
      `See why with "stf test --policy ${name}".`,
    );
  return verdicts.map(({ kernel }) => ({ label: policy.name, policy, timeline: kernel }));
}

function describe({ name, tracks }: Section): string {
  const timelines = tracks.map(({ timeline }) => timeline);
  const span = Math.max(...timelines.map(endOf));
  const drawn = tracks.map(({ label, timeline }) => `  ${label}\n${textTimeline(timeline, span)}`);
  return [name, table(["", ...tracks.map(({ label }) => label)], comparisonRows(timelines)), ...drawn].join("\n\n");
}
