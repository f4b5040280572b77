import { resolve } from "node:path";
import { simulate } from "../judge/model/model.ts";
import { loadPolicy } from "../policy/policy.ts";
import { withCpuCount } from "../present/cpus.ts";
import { printJson } from "../present/json.ts";
import { taskTable, timelineJson } from "../present/tasks.ts";
import { textTimeline, timelineKey } from "../present/terminal/timeline.ts";
import { loadScenarios } from "../spec/scenario/load.ts";
import type { Invocation } from "./invocation.ts";

export default async function simulateCommand({ args, flags, work }: Invocation<{ cpus?: number }>): Promise<boolean> {
  const policy = await loadPolicy(flags.policy ?? "stf", work.folder);
  const scenarios = loadScenarios(args, policy, flags.cpus);
  const runs = scenarios.map((scenario) => ({ name: scenario.name, timeline: simulate(scenario, policy) }));
  const title = `Reference model, policy ${policy.name}; no kernel is booted`;
  const sections = runs.map(({ name, timeline }) => ({ name, tracks: [{ label: "Model", timeline, policy }] }));
  const saved =
    flags.out === undefined
      ? undefined
      : (await import("../present/page/report.ts")).writeReport(resolve(flags.out), title, sections);

  if (flags.json) {
    printJson({
      ok: true,
      scenarios: runs.map(({ name, timeline }) => ({ name, ok: true, ...timelineJson(timeline) })),
      policy: policy.name,
      ...saved,
    });
  } else {
    work.journal.tell(
      [
        `${title}.`,
        ...runs.flatMap(({ name, timeline }) => [
          withCpuCount(name, timeline),
          textTimeline(timeline),
          taskTable(timeline),
        ]),
        `  ${timelineKey(runs.map(({ timeline }) => timeline))}`,
      ].join("\n\n"),
    );
    if (saved) work.journal.tell(`Report: ${saved.report}`);
  }
  return true;
}
