// One hand-in's page. It stands alone and names no other hand-in, so it can be sent to the student.
import { plural, printable } from "../../host/words.ts";
import type { Evidence } from "../../judge/grade/evidence.ts";
import type { Grade, Mark, Row } from "../../judge/grade/grade.ts";
import type { Result } from "../../judge/grade/judgement.ts";
import type { Proof } from "../../judge/grade/requirement.ts";
import { AsIsVerifier } from "../../judge/verify/as-is.ts";
import type { Policy } from "../../policy/policy.ts";
import { formatScenario } from "../../spec/scenario/format.ts";
import { timedLine } from "../dmesg.ts";
import { proofSection } from "../grade-proof.ts";
import { describeMark, explanation, factsOf } from "../terminal/grades.ts";
import { charts } from "./charts.ts";
import { html, type Markup } from "./markup.ts";
import { page } from "./page.ts";

export const RESULTS: Record<Result, { style: string; words: string; sign: string }> = {
  pass: { style: "good", words: "passed", sign: "✓" },
  fail: { style: "bad", words: "failed", sign: "✗" },
  "not-run": { style: "aside", words: "not measured", sign: "–" },
};

const MAX_LOG_LINES = 200;

export function handInPage(grade: Grade, rows: Row[], evidence: Evidence[], policy: Policy, proof: Proof): string {
  const { file, ok, requirements } = grade;
  const shown = new Map(evidence.map((each) => [each, jobOf(each, policy)]));
  const counts = Object.entries(RESULTS).flatMap(([result, { words }]) => {
    const count = requirements.filter((mark) => mark.result === result).length;
    return count > 0 ? [`${count} ${words}`] : [];
  });
  const sections = requirements.map((mark, index) => {
    const row = rows[index] as Row;
    // A row without jobs of its own is about the first one that went wrong.
    const own = row.needs.flatMap((name) => evidence.filter(({ job }) => job.name === name));
    const jobs =
      row.needs.length > 0 || !mark.note || mark.hiddenBy
        ? own
        : evidence.filter(({ stop, warning }) => stop ?? warning).slice(0, 1);
    return sectionOf(mark, row, html`${jobs.map((each) => shown.get(each))}`);
  });
  const mark = describeMark(grade);
  const body = html`<p class="tally ${ok ? "good" : "bad"}">${counts.join(", ")}${mark && `. Mark: ${mark}`}</p>
<p class="aside">${printable(factsOf(grade).join(", "))}${grade.kernel && ". "}Each requirement opens to its evidence. The model's timeline is one right schedule, and yours need not match it. A scenario about the order stops when one task is left.</p>
${sections}${proofSection(proof)}`;
  return page(printable(file), body, "grade.css");
}

function sectionOf(mark: Mark, { claim }: Row, jobs: Markup): Markup {
  const { name, result, note, reading } = mark;
  const { style, words } = RESULTS[result];
  const terms = explanation(mark).map(
    ([term, text]) => html`<dt>${term}</dt><dd>${term === "repeat it" ? html`<code>${text}</code>` : text}</dd>`,
  );
  const asides = [reading, result !== "fail" && note].map(
    (text) => text && html`<span class="remark">${printable(text)}</span>`,
  );
  return html`<details class="section" id="${name}"${result === "fail" && html` open`}><summary><span class="status ${style}">${words}</span><h2>${name}</h2><span class="aside">${claim}</span>${asides}</summary>
<div class="finding ${result}"><dl>${terms}</dl></div>${jobs}</details>\n`;
}

function jobOf({ job, text, stop }: Evidence, policy: Policy): Markup {
  const verifier = new AsIsVerifier(job, policy);
  for (const [index, line] of text.split("\n").entries())
    if (!/^stf-(job|stop): /.test(line)) verifier.read(line, index);
  const { kernel, model, dmesg, output, zero } = verifier.finish(job.name);
  const lines = dmesg.slice(0, MAX_LOG_LINES).map((line) => timedLine(line, zero));
  const block = (title: string, all: string[], open = false): Markup | false =>
    all.length > 0 &&
    html`<details class="evidence"${open && html` open`}><summary>${title}</summary><pre>${all.map((line) => printable(line.slice(0, 300))).join("\n")}</pre></details>`;
  const tracks = model && [
    { label: "Your kernel", timeline: kernel, policy },
    { label: "The model", timeline: model, policy },
  ];
  return html`<h3>Job "${job.name}"</h3>${tracks && !stop && charts({ name: job.name, tracks }, false)}${[
    block("The console's last lines", stop?.consoleTail ?? [], true),
    job.kind === "scenario" && block("The scenario", formatScenario(job.scenario).trimEnd().split("\n")),
    block("What the calls gave", output.slice(0, MAX_LOG_LINES), true),
    block(
      `Your kernel's log: ${dmesg.length > lines.length ? "its first " : ""}${plural(lines.length, "line")}`,
      lines,
    ),
  ]}`;
}
