// How far the rubric was proved: which wrong policies it tells from the right one, and what it does not grade.
import { plural, printable } from "../host/words.ts";
import type { Proof } from "../judge/grade/requirement.ts";
import { html, type Markup } from "./page/markup.ts";

function summary({ told, untold, alike }: Proof): string {
  const all = plural(told + untold.length + alike.length, "mutant");
  return `The rubric catches ${told} of the policy's ${all}, and ${alike.length} acted like a right kernel in every case that was tried.`;
}

function gaps({ untold, omitted }: Proof): [heading: string, items: string[]][] {
  const lists: [string, string[]][] = [
    ["These differ too little to be told from a right kernel:", untold],
    ["These are not graded, since no case was found that shows them clearly:", omitted],
  ];
  return lists.filter(([, items]) => items.length > 0);
}

export function describeProof(proof: Proof): string {
  const lists = gaps(proof).flatMap(([heading, items]) => [heading, ...items.map((item) => `  ${printable(item)}`)]);
  return [summary(proof), ...lists].join("\n");
}

export function proofSection(proof: Proof): Markup {
  const list = ([heading, items]: [string, string[]]): Markup =>
    html`<p>${heading}</p><ul>${items.map((item) => html`<li>${printable(item)}</li>`)}</ul>`;
  return html`<div id="proof" class="aside"><p>${summary(proof)} A mutant is the policy with one fault.</p>${gaps(proof).map(list)}
<details class="evidence"><summary>Those that acted like a right kernel</summary><pre>${proof.alike.map(printable).join("\n")}</pre></details></div>`;
}
