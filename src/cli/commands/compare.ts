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
import { loadPolicy, POLICY_NAMES, type Policy } from "../../policy/policy.ts";
import type { Section, Track } from "../../report/section.ts";
import { writeReport } from "../../report/write.ts";
import { scenarioJob } from "../../run/job.ts";
import { loadScenarios } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { CheckError } from "../../support/errors.ts";
import { cacheKey, statOf } from "../../support/files.ts";
import { printable, shellWord } from "../../support/words.ts";

type Own = { boot?: boolean };

interface Entrant {
  /** As given to --policy. */
  name: string;
  policy: Policy;
  label: string;
}

export default async function compare(files: string[], options: Options<Own>): Promise<boolean> {
  const scenarios = loadScenarios(files);
  const entrants = await loadEntrants(options.flags.policy as unknown as string[] | undefined, options.work);
  const sections = scenarios.map(({ name }): Section => ({ name, tracks: [] }));
  for (const entrant of entrants) {
    for (const [index, track] of (await tracksOf(entrant, scenarios, options)).entries())
      sections[index]?.tracks.push(track);
  }
  const title = `${entrants.map(({ label }) => label).join(", ")}: ${options.boot ? "each in a booted kernel" : "in the reference model; no kernel is booted"}`;
  const folder =
    options.out ?? join(options.work, "runs", `compare-${cacheKey(title, JSON.stringify([scenarios, entrants]))}`);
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

/** Each policy once. A file is labelled with its path if another policy has its name. */
async function loadEntrants(given: string[] | undefined, work: string): Promise<Entrant[]> {
  const listed = given?.flatMap((each) => (statOf(each) ? [each] : each.split(",").map((name) => name.trim())));
  const loaded: Omit<Entrant, "label">[] = [];
  for (const name of listed?.some(Boolean) ? listed.filter(Boolean) : POLICY_NAMES) {
    const policy = await loadPolicy(name, work);
    if (!loaded.some((other) => other.policy.name === policy.name && other.policy.source === policy.source))
      loaded.push({ name, policy });
  }
  return loaded.map(({ name, policy }) => {
    const isShared = loaded.filter((other) => other.policy.name === policy.name).length > 1;
    return { name, policy, label: isShared ? printable(name) : policy.name };
  });
}

async function tracksOf(
  { name, policy, label }: Entrant,
  scenarios: Scenario[],
  options: Options<Own>,
): Promise<Track[]> {
  if (!options.boot) return scenarios.map((scenario) => ({ label, policy, timeline: simulate(scenario, policy) }));
  const jobs = scenarios.map((scenario) => scenarioJob(scenario, policy));
  const { verdicts } = await runTrial(await openTarget({ ...options, policy: name }), jobs);
  const failed = verdicts.find(({ status }) => status !== "passed");
  if (failed)
    throw new CheckError(
      `${failed.name} fails under ${label}: ${summaryOf(failed)}`,
      `See why with "stf test --policy ${shellWord(name)}".`,
    );
  return verdicts.map(({ kernel }) => ({ label, policy, timeline: kernel }));
}

function describe({ name, tracks }: Section): string {
  const timelines = tracks.map(({ timeline }) => timeline);
  const span = Math.max(...timelines.map(endOf));
  const drawn = tracks.map(({ label, timeline }) => `  ${label}\n${textTimeline(timeline, span)}`);
  return [name, table(["", ...tracks.map(({ label }) => label)], comparisonRows(timelines)), ...drawn].join("\n\n");
}
