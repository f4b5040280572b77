// The bars of one lane, and their labels.
import type { Slice } from "../../judge/model/timeline.ts";
import { percent } from "./axis.ts";
import { html, type Markup } from "./markup.ts";

/** Widths of a plot, in pixels. chart.css and page.css show a label of the class `from-N` on a plot of at least N. */
const PLOT_WIDTHS = [180, 400, 750, 1500, 3000];
const [LETTER_WIDTH, LABEL_PADDING] = [7, 10];
/** One label serves across a pause up to this part of the span, such as the ordinary tasks' reserve. */
const LABEL_GAP = 1 / 100;

/** Bars that look alike. */
export interface Bars {
  slices: Slice[];
  /** A class that gives them a colour other than the lane's. */
  style?: string;
  tip?: string;
}

/** Neighbours with the same task and CPU become one, if they are no more than `gap` apart. */
function joined(slices: Slice[], gap: number): Slice[] {
  const result: Slice[] = [];
  for (const slice of slices) {
    const last = result.at(-1);
    if (last?.task === slice.task && last.cpu === slice.cpu && slice.from - last.to <= gap)
      last.to = Math.max(last.to, slice.to);
    else result.push({ ...slice });
  }
  return result;
}

export function bars(kinds: Bars[], span: number, gap: number, y: number, height: number): Markup {
  const x = (at: number): number => Math.round((at / span) * 1e5);
  const paths = kinds.map(({ slices, style, tip }) => {
    const path = joined(slices, gap).map(
      ({ from, to }) => `M${x(from)} 0H${Math.max(x(to), x(from) + 1)}V1H${x(from)}z`,
    );
    return html`<path class="run${style && ` ${style}`}" d="${path.join("")}">${tip && html`<title>${tip}</title>`}</path>`;
  });
  return html`<svg y="${y.toFixed(1)}" width="100%" height="${height.toFixed(1)}" viewBox="0 0 100000 1" preserveAspectRatio="none">${paths}</svg>`;
}

/** A label on each bar that has room for one at some zoom. */
export function barLabels(
  slices: Slice[],
  span: number,
  y: number,
  labelOf: (slice: Slice) => [text: string, style: string],
): Markup {
  return html`${joined(slices, span * LABEL_GAP).map((slice) => {
    const [text, style] = labelOf(slice);
    const needed = (span * (text.length * LETTER_WIDTH + LABEL_PADDING)) / (slice.to - slice.from);
    const least = PLOT_WIDTHS.find((width) => width >= needed);
    return (
      least &&
      html`<text class="on-bar from-${least} ${style}" x="${percent((slice.from + slice.to) / 2, span)}" y="${y}">${text}</text>`
    );
  })}`;
}
