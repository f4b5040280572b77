// The class's page: a row for each hand-in, whose cells lead to its own page in hand-ins/.
import { basename } from "node:path";
import { plural, printable } from "../../host/words.ts";
import type { Grade, Row } from "../../judge/grade/grade.ts";
import type { Proof } from "../../judge/grade/requirement.ts";
import { proofSection } from "../grade-proof.ts";
import { describeMark } from "../terminal/grades.ts";
import { RESULTS } from "./hand-in.ts";
import { html, type Markup } from "./markup.ts";
import { page } from "./page.ts";

/** `total` is more than the grades while the run goes on. */
export function classPage(grades: Grade[], rows: Row[], total: number, proof: Proof): string {
  const weighed = grades.some(({ mark }) => mark !== undefined);
  const failures = rows.map(
    (_, index) => grades.filter(({ requirements }) => requirements[index]?.result === "fail").length,
  );
  const key = Object.values(RESULTS).map(
    ({ style, sign, words }) => html`<span class="${style}">${sign}</span> ${words}, `,
  );
  const remarks = grades.flatMap(({ file, remarks = [] }) =>
    remarks.map((remark) => html`<li>${printable(`${file}: ${remark}`)}</li>\n`),
  );
  const body = html`<p class="tally">${grades.filter(({ ok }) => ok).length} of ${grades.length} meet every requirement${grades.length < total && `; ${total - grades.length} are not graded yet`}</p>
<p class="aside">${key}* has a remark. Each sign leads to its evidence.</p>
<div class="wide"><table class="class"><thead><tr><th>hand-in</th>${rows.map(({ name, claim }) => html`<th class="upright" title="${claim}"><span>${name}</span></th>`)}<th class="number">passed</th>${weighed && html`<th>mark</th>`}</tr></thead>
<tbody>${grades.map(lineOf)}</tbody>
<tfoot><tr><td class="aside">failed by</td>${failures.map((count) => html`<td class="sign aside">${count}</td>`)}</tr></tfoot></table></div>
${remarks.length > 0 && html`<h2>Remarks</h2><p class="aside">They change no result, and are on no student's page.</p><ul id="remarks">${remarks}</ul>`}
${proofSection(proof)}`;
  return page(plural(total, "hand-in"), body, "grade.css");
}

function lineOf(grade: Grade): Markup {
  const link = `hand-ins/${encodeURIComponent(basename(grade.report ?? ""))}`;
  const cells = grade.requirements.map(({ name, result, note, seen }) => {
    const { style, sign, words } = RESULTS[result];
    return html`<td class="sign ${result}"><a class="${style}" href="${link}#${name}" aria-label="${name} ${words}" title="${printable(note ?? seen)}">${sign}${result === "pass" && note && "*"}</a></td>`;
  });
  const mark = describeMark(grade);
  return html`<tr><td class="who"><a href="${link}">${printable(grade.file)}</a></td>${cells}<td class="number">${grade.passed}</td>${mark && html`<td>${mark}</td>`}</tr>\n`;
}
