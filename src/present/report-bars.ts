// The bars of one lane, with a label on each that has room for it.
import type { Slice } from "../judge/timeline.ts";
import { html, type Markup } from "./markup.ts";
import { percent } from "./report-axis.ts";

/** Widths of a plot, in pixels. chart.css and page.css show a label of the class `from-N` on a plot of at least N. */
const PLOT_WIDTHS = [180, 400, 750, 1500, 3000];
const [LETTER_WIDTH, LABEL_PADDING] = [7, 10];

type Stretch = [from: number, to: number];

/** Bars that look alike. */
export interface Bars {
  stretches: Stretch[];
  /** A class that gives them a colour other than the lane's. */
  style?: string;
  tip?: string;
  label?: string;
}

/** Slices that are no more than `gap` apart become one stretch. */
export function stretchesOf(slices: Slice[], gap: number): Stretch[] {
  const joined: Stretch[] = [];
  for (const { from, to } of slices) {
    const last = joined.at(-1);
    if (last && from - last[1] <= gap) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

export function bars(kinds: Bars[], span: number, y: number, height: number): Markup {
  const x = (at: number): number => Math.round((at / span) * 1e5);
  const paths = kinds.map(({ stretches, style, tip }) => {
    const path = stretches.map(([from, to]) => `M${x(from)} 0H${Math.max(x(to), x(from) + 1)}V1H${x(from)}z`).join("");
    return html`<path class="run${style && ` ${style}`}" d="${path}">${tip && html`<title>${tip}</title>`}</path>`;
  });
  const labels = kinds.map(({ stretches, label }) =>
    label ? stretches.map((stretch) => labelOn(stretch, label, span, y + height / 2)) : [],
  );
  return html`<svg y="${y.toFixed(1)}" width="100%" height="${height.toFixed(1)}" viewBox="0 0 100000 1" preserveAspectRatio="none">${paths}</svg>${labels}`;
}

function labelOn([from, to]: Stretch, label: string, span: number, y: number): Markup | undefined {
  const least = PLOT_WIDTHS.find(
    (width) => (width * (to - from)) / span >= label.length * LETTER_WIDTH + LABEL_PADDING,
  );
  if (least === undefined) return undefined;
  return html`<text class="on-bar from-${least}" x="${percent((from + to) / 2, span)}" y="${y.toFixed(1)}">${label}</text>`;
}
