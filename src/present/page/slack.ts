// S over time: a line for each task, which rises or falls while it runs.
import { toMs } from "../../judge/model/ranking.ts";
import { slicesByTask } from "../../judge/model/timeline.ts";
import { PolicyTask } from "../../policy/task.ts";
import { percent, secondsLabel, ticks } from "./axis.ts";
import { COLOURS, grid, type TimeAxis } from "./lanes.ts";
import { html, type Markup } from "./markup.ts";
import type { Track } from "./section.ts";

export const CHART_HEIGHT = 200;
const MAX_POINTS = 20_000;
const MAX_LABELS = 10;

type Point = readonly [at: number, score: number];

/** `scale` holds the labels of the S axis, and `plot` the lines. */
export function slackChart({ timeline, policy }: Track, frame: TimeAxis): { scale: Markup; plot: Markup } {
  const lanes = slicesByTask(timeline);
  const stride = Math.ceil((2 * timeline.slices.length + 1) / MAX_POINTS);
  const inSeconds = policy.order.inSeconds;
  const lines = timeline.tasks.map((task, index): Point[] => {
    if (task.refusal || task.outcome === "refused") return [];
    const own = new PolicyTask(policy, task.args, task.calledAtMs);
    let used = 0;
    const point = (at: number): Point => [at, own.score(toMs(used), toMs(at - task.start)) / (inSeconds ? 1000 : 1)];
    const points = [point(task.start)];
    for (const [count, { from, to }] of (lanes[index] ?? []).entries()) {
      // A policy need not be linear, so a long slice gets points along the way.
      const steps = Math.ceil(((to - from) / frame.span) * 100) || 1;
      const shown = steps > 1 || count % stride === 0;
      if (shown) points.push(point(from));
      for (let step = 1; step <= steps; step++) {
        used += (to - from) / steps;
        if (shown) points.push(point(from + ((to - from) * step) / steps));
      }
    }
    return [...points, point(task.end)];
  });
  const scores = lines.flat().map(([, score]) => score);
  const [least, most] = [
    scores.reduce((a, b) => Math.min(a, b), scores[0] ?? 0),
    scores.reduce((a, b) => Math.max(a, b), scores[0] ?? 0),
  ];
  const margin = (most - least || 1) * 0.12;
  const y = (score: number): string =>
    ((CHART_HEIGHT * (most + margin - score)) / (most - least + 2 * margin)).toFixed(1);
  const levels = ticks(least - margin / 2, most + margin / 2, 5);

  const polylines = lines.map((points, index) => {
    const text = points.map(([at, score]) => `${Math.round((at / frame.span) * 1e5)},${y(score)}`).join(" ");
    return html`<polyline class="slack c${index % COLOURS}" points="${text}"><title>${timeline.tasks[index]?.name}</title></polyline>`;
  });
  const taken: Point[] = [];
  const labels = (lines.length <= MAX_LABELS ? lines : []).map(([first], index) => {
    if (!first) return undefined;
    const crowd = taken.filter(
      ([at, level]) => Math.abs(at - first[0]) < frame.span / 20 && Math.abs(level - Number(y(first[1]))) < 12,
    ).length;
    taken.push([first[0], Number(y(first[1]))]);
    return html`<text class="label c${index % COLOURS}" x="${percent(first[0], frame.span)}" dx="${4 + crowd * 36}" y="${y(first[1])}" dy="-6">${timeline.tasks[index]?.name}</text>`;
  });
  return {
    scale: html`${levels.map((score) => html`<text class="name" x="100%" dx="-12" y="${y(score)}">${inSeconds ? secondsLabel(score) : Number(score.toPrecision(12))}</text>`)}`,
    plot: html`${grid(frame)}${levels.map((score) => html`<line class="grid" x2="100%" y1="${y(score)}" y2="${y(score)}"/>`)}
<svg class="${lines.length > 24 ? "dense" : ""}" width="100%" height="${CHART_HEIGHT}" viewBox="0 0 100000 ${CHART_HEIGHT}" preserveAspectRatio="none">${polylines}</svg>${labels}`,
  };
}
