import { resolve } from "node:path";
import { simulate } from "../judge/model.ts";
import { loadPolicy } from "../policy/policy.ts";
import { printJson } from "../present/json.ts";
import { taskJson, taskTable } from "../present/tasks.ts";
import { TIMELINE_KEY, textTimeline } from "../present/text-timeline.ts";
import { loadScenarios } from "../spec/scenario-load.ts";
import { type Options, tell } from "./options.ts";

export default async function simulateCommand(files: string[], options: Options): Promise<boolean> {
  const scenarios = loadScenarios(files);
  const policy = await loadPolicy(options.policy ?? "stf", options.work);
  const runs = scenarios.map((scenario) => ({ name: scenario.name, timeline: simulate(scenario, policy) }));
  const title = `Reference model, policy ${policy.name}; no kernel is booted`;
  const sections = runs.map(({ name, timeline }) => ({ name, tracks: [{ label: "Model", timeline, policy }] }));
  const saved =
    options.out === undefined
      ? undefined
      : (await import("../present/report.ts")).writeReport(resolve(options.out), title, sections);

  if (options.json) {
    printJson({
      ok: true,
      scenarios: runs.map(({ name, timeline }) => ({ name, ok: true, tasks: timeline.tasks.map(taskJson) })),
      policy: policy.name,
      ...saved,
    });
  } else {
    tell(
      options,
      [
        `${title}.`,
        ...runs.flatMap(({ name, timeline }) => [name, textTimeline(timeline), taskTable(timeline)]),
        `  ${TIMELINE_KEY}`,
      ].join("\n\n"),
    );
    if (saved) tell(options, `Report: ${saved.report}`);
  }
  return true;
}
