// The Trace Event format, which Perfetto opens: a process for each timeline, with a thread for each CPU and each task.
import { ORDINARY, type Slice, slicesByTask, type TaskLife, type Timeline } from "../judge/model/timeline.ts";
import { hasSeveralCpus, ORDINARY_NAME, oneAtATime, slicesByCpu } from "./cpus.ts";
import type { Section } from "./page/section.ts";

const RESERVE = "reserve";

interface Thread {
  tid: number;
  name: string;
  events: object[];
}

export function traceJson(sections: Section[]): string {
  const tracks = sections.flatMap((section) => section.tracks.map((track) => ({ section, ...track })));
  // Perfetto takes a thread's number to be unique across processes. The tasks' numbers come first, then the CPUs'.
  let nextTask = tracks.length + 1;
  let nextCpu = tracks.reduce((tid, { timeline }) => tid + timeline.tasks.length + 1, nextTask);
  const lines = tracks.flatMap(({ section, label, timeline }, index) => {
    const pid = index + 1;
    const threads = [...cpuThreads(timeline, nextCpu), ...taskThreads(timeline, nextTask)];
    nextCpu += timeline.cpus ?? 1;
    nextTask += timeline.tasks.length + 1;
    return [
      { ph: "M", name: "process_name", pid, args: { name: `${section.name}: ${label}` } },
      { ph: "M", name: "process_sort_index", pid, args: { sort_index: index } },
      ...threads.flatMap(({ tid, name, events }, place) => [
        { ph: "M", name: "thread_name", pid, tid, args: { name } },
        { ph: "M", name: "thread_sort_index", pid, tid, args: { sort_index: place } },
        ...events.map((event) => ({ ...event, pid, tid })),
      ]),
      ...divergence(section, pid),
    ].map((event) => JSON.stringify(event));
  });
  return `{"displayTimeUnit":"ms","traceEvents":[\n${lines.join(",\n")}\n]}\n`;
}

/** A CPU's slices are pairs of a begin and an end, so that a program which adds up the "X" events counts each turn once. */
function cpuThreads(timeline: Timeline, firstTid: number): Thread[] {
  return slicesByCpu(timeline).map((slices, cpu) => ({
    tid: firstTid + cpu,
    name: `CPU ${cpu}`,
    events: slices.flatMap(({ task, from, to }) => {
      const name = timeline.tasks[task]?.name ?? RESERVE;
      return [
        { ph: "B", name, ts: from },
        { ph: "E", name, ts: to },
      ];
    }),
  }));
}

/** `ordinaryTid` is followed by the tasks'. On several CPUs, ordinary tasks run at once, and only the CPUs' tracks show them. */
function taskThreads(timeline: Timeline, ordinaryTid: number): Thread[] {
  const lanes = slicesByTask(timeline);
  const threads = timeline.tasks.map((task, index) => ({
    tid: ordinaryTid + 1 + index,
    name: task.name,
    events: [...instants(task), ...turns(task.name, lanes[index] ?? [])],
  }));
  if (hasSeveralCpus(timeline)) return threads;
  const ordinary = oneAtATime(timeline.slices.filter(({ task }) => task === ORDINARY));
  return [...threads, { tid: ordinaryTid, name: ORDINARY_NAME, events: turns(RESERVE, ordinary) }];
}

function turns(name: string, slices: Slice[]): object[] {
  return slices.map(({ from, to, preempted, cpu }) => ({
    ph: "X",
    name,
    ts: from,
    dur: to - from,
    args: { preempted, cpu },
  }));
}

function instants({ start, end, outcome, deadlineMs }: TaskLife): object[] {
  const instant = (name: string, ts: number): object => ({ ph: "i", s: "t", name, ts });
  const missed = outcome === "deadline-missed" && deadlineMs !== undefined;
  return [
    instant("start", start),
    instant(outcome, end),
    ...(missed ? [instant("deadline", start + deadlineMs * 1000)] : []),
  ];
}

function divergence({ verdict }: Section, pid: number): object[] {
  const { check, at, message } = verdict?.findings[0] ?? {};
  return at === undefined ? [] : [{ ph: "i", s: "p", name: `divergence: ${check}`, pid, ts: at, args: { message } }];
}
