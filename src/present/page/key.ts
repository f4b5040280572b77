// What the marks and bars of a section's timelines mean.
import { ORDINARY, type Timeline } from "../../judge/model/timeline.ts";
import { hasSeveralCpus, ORDINARY_NAME } from "../cpus.ts";
import { outcomesIn } from "../labels.ts";
import { html, type Markup } from "./markup.ts";

export interface KeyEntry {
  drawing: Markup;
  width: number;
}

export function keyOf(timelines: Timeline[]): KeyEntry[] {
  const { outcomes, kills } = outcomesIn(timelines);
  const hasOrdinary = timelines.some(({ slices }) => slices.some(({ task }) => task === ORDINARY));
  const bar = (style: string): Markup => html`<rect class="run ${style}" y="3" width="16" height="12"/>`;
  return [
    ...["start", "deadline", "preempted", "runtime-exhausted"].map((kind) => mark(kind, kind)),
    mark("deadline-missed", kills || "deadline-missed"),
    mark("exited", outcomes.has("left") ? "exited or left" : "exited"),
    mark("refused", "refused"),
    ...(hasOrdinary ? [entry(bar("ordinary"), ORDINARY_NAME)] : []),
    ...(timelines.some(hasSeveralCpus)
      ? [entry(html`${bar("c0")}<text class="on-bar c0" x="8" y="9">1</text>`, "runs on CPU 1")]
      : []),
  ];
}

function mark(kind: string, name: string): KeyEntry {
  return entry(html`<use class="mark ${kind}" href="#${kind}" x="8" y="9"/>`, name.replaceAll("-", " "));
}

function entry(sign: Markup, words: string): KeyEntry {
  return {
    drawing: html`${sign}<text class="key" x="20" y="9">${words}</text>`,
    width: Math.round(36 + words.length * 6.6),
  };
}
