// A section's timelines and S chart, on one time axis.

import { readShipped } from "../../host/package.ts";
import { endOf } from "../../judge/model/timeline.ts";
import { ANY_CPU, hasSeveralCpus } from "../cpus.ts";
import { shortened } from "../labels.ts";
import { keyOf } from "./key.ts";
import { AXIS_HEIGHT, axis, CPU_HEIGHT, cpuLanes, grid, laneHeight, type TimeAxis, taskLanes } from "./lanes.ts";
import { html, Markup } from "./markup.ts";
import type { Section, Track } from "./section.ts";
import { CHART_HEIGHT, slackChart } from "./slack.ts";

/** One drawn row: its left margin, its plot and its height. */
type ChartRow = [names: Markup, plot: Markup, height: number];

function frameOf({ tracks, verdict }: Section): TimeAxis {
  const marker = verdict?.findings[0]?.at;
  return { span: Math.max(1000, marker ?? 0, ...tracks.map(({ timeline }) => endOf(timeline))) * 1.03, marker };
}

function trackRows({ label, timeline }: Track, frame: TimeAxis): [head: ChartRow, lanes: ChartRow] {
  const height = laneHeight(timeline);
  const names = timeline.tasks.map(({ name }, index) => {
    return html`<text class="name" x="100%" dx="-12" y="${(index + 0.5) * height}">${shortened(name)}<title>${name}</title></text>`;
  });
  const { cpus = 1 } = timeline;
  const cpuNames = Array.from({ length: cpus }, (_, cpu) => {
    return html`<text class="name" x="100%" dx="-12" y="${AXIS_HEIGHT + (cpu + 0.5) * CPU_HEIGHT}">CPU${cpus > 1 && ` ${cpu}`}</text>`;
  });
  return [
    [
      html`<text class="heading" x="4" y="${AXIS_HEIGHT - 4}">${shortened(label)}</text>${cpuNames}`,
      html`${grid(frame)}${cpuLanes(timeline, frame, AXIS_HEIGHT)}${axis(frame)}`,
      AXIS_HEIGHT + cpus * CPU_HEIGHT,
    ],
    [html`${names}`, html`${grid(frame)}${taskLanes(timeline, frame)}`, timeline.tasks.length * height + 4],
  ];
}

export function charts(section: Section, withScores = true): Markup {
  const frame = frameOf(section);
  const timelines = section.tracks.map(({ timeline }) => timeline);
  const row = ([names, plot, height]: ChartRow, kind = ""): Markup =>
    html`<div class="row ${kind}"><svg class="names" height="${height}">${names}</svg><svg class="plot" height="${height}">${plot}</svg></div>`;
  const pane = (label: string, [head, body]: [ChartRow, ChartRow]): Markup =>
    html`<div class="pane" role="img" tabindex="0" aria-label="${label}" style="--head: ${head[2]}px">${row(head, "head")}${row(body)}</div>`;
  const slack = (track: Track): Markup => {
    const { scale, plot } = slackChart(track, frame);
    const heading = html`<text class="heading" x="4" y="${AXIS_HEIGHT - 4}">S${!section.verdict && `, ${shortened(track.label)}`}</text>`;
    return pane(`S over time, ${track.label}`, [
      [heading, axis(frame), AXIS_HEIGHT],
      [scale, plot, CHART_HEIGHT],
    ]);
  };
  return html`<div class="charts">
<div class="tools"><span>${keyOf(timelines).map(({ drawing, width }) => html`<svg width="${width}" height="18">${drawing}</svg>`)}</span>
<span><button type="button" data-zoom="0.5" aria-label="Zoom out">−</button> <button type="button" data-zoom="2" aria-label="Zoom in">+</button></span></div>
${section.tracks.map((track) => pane(`${track.label} timeline`, trackRows(track, frame)))}
${section.verdict?.model && hasSeveralCpus(section.verdict.model) && html`<p class="aside">${ANY_CPU}</p>`}
${
  withScores &&
  section.tracks
    .slice(0, section.verdict ? 1 : undefined)
    .filter(({ policy }) => policy.order.scored)
    .map(slack)
}</div>`;
}

/** The timelines alone, as an image that needs no page around it. */
export function standaloneSvg(section: Section): string {
  const [margin, width] = [100, 900];
  const frame = frameOf(section);
  let [x, y] = [margin, 6];
  const rows = section.tracks
    .flatMap((track) => trackRows(track, frame))
    .map(([names, plot, height]) => {
      y += height;
      return html`<svg y="${y - height}" width="${margin}" height="${height}">${names}</svg><svg x="${margin}" y="${y - height}" width="${width - margin - 12}" height="${height}" overflow="visible">${plot}</svg>\n`;
    });
  const key = keyOf(section.tracks.map(({ timeline }) => timeline)).map((entry) => {
    if (x + entry.width > width) [x, y] = [margin, y + 20];
    x += entry.width;
    return html`<g transform="translate(${x - entry.width} ${y + 6})">${entry.drawing}</g>`;
  });
  const shared = new Markup(
    `<style>${readShipped("templates/report/chart.css")}</style>${readShipped("templates/report/marks.svg")}`,
  );
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y + 32}" viewBox="0 0 ${width} ${y + 32}"><title>${section.name}</title>
${shared}<rect class="paper" width="100%" height="100%"/>\n${rows}${key}</svg>\n`.text;
}
