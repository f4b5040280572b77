import { fillTemplate, readShipped } from "../../host/package.ts";
import { plural, printable } from "../../host/words.ts";
import { checkTitle } from "../../judge/checks.ts";
import { claimOf } from "../../judge/claims.ts";
import type { Verdict } from "../../judge/verdict.ts";
import { talliesOf } from "../../judge/verify/coverage.ts";
import { describeFrame } from "../../spec/frame.ts";
import { comparisonRows } from "../comparison.ts";
import { withCpuCount } from "../cpus.ts";
import { divergenceIndex, timedLine } from "../dmesg.ts";
import { refusals, taskCells } from "../tasks.ts";
import { findingLine, shownInFull, summaryOf } from "../terminal/verdicts.ts";
import { charts } from "./charts.ts";
import { html, type Markup } from "./markup.ts";
import type { Section } from "./section.ts";

/** One file, with nothing to fetch. */
export function reportPage(title: string, sections: Section[]): string {
  const failed = sections.filter(({ verdict }) => verdict && verdict.status !== "passed");
  const judged = sections.filter(({ verdict }) => verdict).length;
  // Beside a failure, no job that passed is open. Without one, some job is.
  const chosen = shownInFull(failed.length > 0 ? failed : sections, failed);
  const opened = chosen.length > 0 ? chosen : sections.slice(0, 1);
  const tally =
    judged > 0 &&
    html`<p class="tally ${failed.length > 0 ? "bad" : "good"}">${judged - failed.length} passed, ${failed.length} failed</p>`;
  const ordered = [...failed, ...sections.filter((section) => !failed.includes(section))];
  return page(title, html`${tally}${ordered.map((section) => sectionOf(section, opened.includes(section)))}`);
}

/** `styles` are more files of templates/report. */
export function page(title: string, body: Markup, ...styles: string[]): string {
  const part = (name: string): string => readShipped("templates/report", name);
  return fillTemplate("report/page.html", {
    title: html`${title}`.text,
    style: `<style>${["chart.css", "page.css", ...styles].map(part).join("")}</style>`,
    marks: part("marks.svg"),
    body: body.text,
    script: `<script>${part("zoom.js")}</script>`,
  });
}

function sectionOf(section: Section, open: boolean): Markup {
  const { name, tracks, verdict } = section;
  const [first] = tracks;
  const status =
    verdict && html`<span class="status ${verdict.status === "passed" ? "good" : "bad"}">${verdict.status}</span>`;
  const count = first?.timeline.tasks.length ?? 0;
  const compared = !verdict && tracks.length > 1;
  const tasks = compared
    ? tableOf(["", ...tracks.map(({ label }) => label)], comparisonRows(section))
    : first && tableOf(...taskCells(first.timeline, verdict?.model));
  const reasons = first && refusals(first.timeline).map((line) => html`<p class="aside">${line}</p>`);
  return html`<details class="section"${open && html` open`}><summary>${status}<h2>${name}</h2><span class="aside">${(verdict && summaryOf(verdict)) || withCpuCount(plural(count, "task"), first?.timeline)}</span></summary>
${verdict && problems(verdict)}${count > 0 && html`${charts(section)}<h3>Tasks</h3>${tasks}${reasons}`}${verdict && evidence(verdict)}</details>\n`;
}

function problems({ findings: [first, ...others], notes, consoleTail, where }: Verdict): Markup {
  const detail = (term: string, text: string | undefined): Markup | false =>
    Boolean(text) && html`<dt>${term}</dt><dd>${text}</dd>`;
  return html`${
    first &&
    html`<div class="finding"><h3>First divergence</h3><p>${findingLine(first)}</p><dl>${detail("Ran", first.ran)}${detail("Should have", first.expected)}${others.map((other) => detail("Also broken", findingLine(other)))}</dl></div>`
  }${where && html`<h3>Where, innermost first</h3><pre>${where.map(describeFrame).join("\n")}</pre>`}${consoleTail && html`<h3>The console's last lines</h3><pre>${consoleTail.map(printable).join("\n")}</pre>`}${notes.map((text) => html`<p class="aside">Note: ${text}.</p>`)}`;
}

function evidence(verdict: Verdict): Markup {
  const { output, dmesg, zero } = verdict;
  const marked = divergenceIndex(verdict);
  const lines = dmesg.map((each, index) => {
    const line = printable(timedLine(each, zero));
    return index === marked ? html`<mark>${line}</mark>\n` : html`${line}\n`;
  });
  const badges = talliesOf(verdict).map(({ check, result, cases }) => {
    const [style, text] = {
      ok: ["good", `✓ ${checkTitle(check)}`],
      broken: ["bad", `✗ ${checkTitle(check)}`],
      "not-exercised": ["aside", `– ${checkTitle(check)}: not exercised`],
    }[result];
    return html`<li class="${style}" title="${claimOf(check, verdict.claims)} (${plural(cases, "case")})">${text}</li>`;
  });
  return html`${output.length > 0 && html`<h3>Output</h3><pre>${output.map(printable).join("\n")}</pre>`}
${badges.length > 0 && html`<h3>Checks</h3><ul class="checks">${badges}</ul>`}${lines.length > 0 && html`<h3>dmesg</h3><pre class="dmesg">${lines}</pre>`}`;
}

function tableOf(headings: string[], rows: string[][]): Markup {
  const align = (column: number): Markup | false => Boolean(headings[column]?.startsWith(">")) && html` class="number"`;
  return html`<div class="scroll"><table><thead><tr>${headings.map((text, column) => html`<th${align(column)}>${text.replace(/^>/, "")}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((text, column) => html`<td${align(column)}>${text}</td>`)}</tr>\n`)}</tbody></table></div>`;
}
