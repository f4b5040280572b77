// A timeline as SVG: a lane for each task, under one for each CPU.
import { plural } from "../../host/words.ts";
import { ORDINARY, type Slice, slicesByTask, type TaskLife, type Timeline } from "../../judge/model/timeline.ts";
import { formatArgs } from "../../spec/parameters.ts";
import { groupedBy, hasSeveralCpus, lengthOf, migrationsOf, ORDINARY_NAME, slicesByCpu } from "../cpus.ts";
import { markOf, shortened } from "../labels.ts";
import { milliseconds } from "../tasks.ts";
import { percent, secondsLabel, ticks } from "./axis.ts";
import { barLabels, bars } from "./bars.ts";
import { html, type Markup } from "./markup.ts";

export const COLOURS = 8;
export const AXIS_HEIGHT = 20;
export const CPU_HEIGHT = 18;
/** Slices that are nearer than this part of the span are drawn as one: more than the closest zoom shows. */
const RESOLUTION = 1 / 20_000;
const MAX_SHAPES = 20_000;
const MAX_MARKS = 2000;

export interface TimeAxis {
  span: number;
  /** When the divergence is. */
  marker: number | undefined;
}

export function laneHeight({ tasks, cpus = 1 }: Timeline): number {
  if (tasks.length > 24) return 14;
  return cpus > 1 && tasks.length > 9 ? 24 : 34;
}

export function axis({ span, marker }: TimeAxis): Markup {
  const coarse = ticks(0, span, 10);
  const label = (at: number, kind: string): Markup =>
    html`<text class="${kind}" x="${percent(at, span)}" dx="3" y="14">${secondsLabel(at / 1e6)}</text>`;
  const clear = (at: number): boolean => at < span * 0.96;
  return html`<g class="axis">${coarse.filter(clear).map((at) => label(at, "coarse"))}${ticks(0, span, 60).map((at) => label(at, "fine"))}</g>${
    marker !== undefined &&
    html`<svg x="${percent(marker, span)}" overflow="visible"><path class="flag" d="M-6 8h12l-6 12z"><title>first divergence</title></path></svg>`
  }`;
}

export function grid({ span, marker }: TimeAxis): Markup {
  const line = (at: number, kind: string): Markup =>
    html`<line class="${kind}" x1="${percent(at, span)}" x2="${percent(at, span)}" y2="100%"/>`;
  return html`${ticks(0, span, 10).map((at) => line(at, "grid"))}${marker !== undefined && line(marker, "divergence")}`;
}

/** A lane for each CPU, which shows who has it. The first begins at `top`. */
export function cpuLanes(timeline: Timeline, { span }: TimeAxis, top: number): Markup {
  const gap = gapFor(timeline, span);
  const nameOf = (task: number): string => timeline.tasks[task]?.name ?? ORDINARY_NAME;
  return html`${slicesByCpu(timeline).map((lane, cpu) => {
    const where = hasSeveralCpus(timeline) ? `CPU ${cpu}` : "the CPU";
    const users = [...groupedBy(lane, ({ task }) => task)].map(([task, slices]) => ({
      slices,
      style: colourOf(task),
      tip: `${nameOf(task)}: ${milliseconds(lengthOf(slices))} on ${where}`,
    }));
    const y = top + cpu * CPU_HEIGHT;
    const named = lane.filter(({ task }) => task !== ORDINARY);
    const labels = barLabels(named, span, y + CPU_HEIGHT / 2, ({ task }) => [shortened(nameOf(task)), colourOf(task)]);
    return html`<g class="cpu">${bars(users, span, gap, y + 2, CPU_HEIGHT - 4)}${labels}</g>`;
  })}`;
}

function colourOf(task: number): string {
  return task === ORDINARY ? "ordinary" : `c${task % COLOURS}`;
}

export function taskLanes(timeline: Timeline, { span }: TimeAxis): Markup {
  const height = laneHeight(timeline);
  const bar = Math.min(13, height * 0.56);
  const lanes = slicesByTask(timeline);
  const gap = gapFor(timeline, span);
  const migrations = hasSeveralCpus(timeline) ? migrationsOf(timeline) : undefined;
  const markGap = span / (timeline.slices.filter(({ preempted }) => preempted).length > MAX_MARKS ? 30 : 100);
  return html`${timeline.tasks.map((task, index) => {
    const [slices = [], middle] = [lanes[index], (index + 0.5) * height];
    const mark = (kind: string, at: number, words: string): Markup =>
      html`<use class="mark ${kind}" href="#${kind}" x="${percent(at, span)}" y="${middle}"><title>${task.name} ${words} at ${milliseconds(at)}</title></use>`;
    const deadline = task.start + (task.deadlineMs ?? Number.NaN) * 1000;
    const joined = task.outcome !== "refused";
    const moved = migrations && joined ? `, with ${plural(migrations[index] ?? 0, "migration")}` : "";
    const turns = [...groupedBy(slices, ({ cpu = 0 }) => cpu).values()].map((own) => ({ slices: own }));
    const labels =
      migrations && height > 20 && barLabels(slices, span, middle, ({ cpu = 0 }) => [`${cpu}`, colourOf(index)]);
    return html`<g class="lane ${colourOf(index)}"><title>${summary(task, timeline)}${moved}</title>
<line class="life" x1="${percent(task.start, span)}" x2="${percent(task.end, span)}" y1="${middle}" y2="${middle}"/>${bars(turns, span, gap, middle - bar / 2, bar)}${labels}${[
      thinned(
        slices.filter(({ preempted }) => preempted),
        markGap,
      ).map(({ to }) => mark("preempted", to, "is preempted")),
      joined && mark("start", task.start, "starts"),
      joined && deadline <= span && mark("deadline", deadline, "has its deadline"),
      task.outcome !== "unfinished" && mark(markOf(task.outcome), task.end, task.outcome),
    ]}${joined && deadline > span && height > 20 && html`<text class="beyond" x="100%" dx="-2" y="${middle - 9}">deadline ${secondsLabel(Math.round(deadline / 1e5) / 10)} →</text>`}</g>`;
  })}`;
}

function summary({ name, args, outcome, end, cpu }: TaskLife, { parameters }: Timeline): string {
  return `${name}: ${formatArgs(parameters, args)}, ${outcome} at ${milliseconds(end)} after ${milliseconds(cpu)} of CPU`;
}

function gapFor({ slices, tasks }: Timeline, span: number): number {
  return slices.length > MAX_SHAPES ? (span * Math.max(tasks.length, 5)) / MAX_SHAPES : span * RESOLUTION;
}

function thinned(slices: Slice[], gap: number): Slice[] {
  let last = -Infinity;
  return slices.filter(({ to }) => {
    if (to - last < gap) return false;
    last = to;
    return true;
  });
}
