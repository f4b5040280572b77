import { join } from "node:path";
import { writeWhole } from "../../host/files.ts";
import type { JudgedLog } from "../../judge/verify/log.ts";
import { withDistinctNames } from "../labels.ts";
import { traceJson } from "../trace.ts";
import { standaloneSvg } from "./charts.ts";
import { reportPage } from "./page.ts";
import type { Section } from "./section.ts";

export function runSections({ verdicts, policy }: JudgedLog): Section[] {
  return verdicts.map((verdict) => ({
    name: verdict.name,
    verdict,
    tracks: [
      { label: "Kernel", timeline: withDistinctNames(verdict.kernel), policy },
      ...(verdict.model ? [{ label: "Model", timeline: verdict.model, policy }] : []),
    ],
  }));
}

/** A run of one scenario also gets timeline.svg. */
export function writeReport(folder: string, title: string, sections: Section[]): { report: string; trace: string } {
  const paths = { report: join(folder, "report.html"), trace: join(folder, "trace.json") };
  writeWhole(paths.report, reportPage(title, sections));
  writeWhole(paths.trace, traceJson(sections));
  if (sections[0] && sections.length === 1) writeWhole(join(folder, "timeline.svg"), standaloneSvg(sections[0]));
  return paths;
}
