// The Trace Event format, which Perfetto and chrome://tracing open: a process for each timeline, a thread for each task.
import { ORDINARY } from "../judge/timeline.ts";
import type { Section } from "./report-section.ts";

export function traceJson(sections: Section[]): string {
  const events: string[] = [];
  const add = (event: object): number => events.push(JSON.stringify(event));
  const tracks = sections.flatMap((section) => section.tracks.map((track) => ({ section, track })));
  let threads = 0;
  for (const [index, { section, track }] of tracks.entries()) {
    const { tasks, slices } = track.timeline;
    // Perfetto takes a thread's number to be unique across processes.
    const [pid, firstTid] = [index + 1, tracks.length + 2 + threads];
    threads += tasks.length + 1;
    const instant = (name: string, task: number, ts: number): number =>
      add({ ph: "i", s: "t", name, pid, tid: firstTid + task, ts });
    add({ ph: "M", name: "process_name", pid, args: { name: `${section.name}: ${track.label}` } });
    add({ ph: "M", name: "thread_name", pid, tid: firstTid + ORDINARY, args: { name: "ordinary tasks" } });
    for (const [place, { name, start, end, outcome, deadlineMs }] of tasks.entries()) {
      add({ ph: "M", name: "thread_name", pid, tid: firstTid + place, args: { name } });
      instant("start", place, start);
      instant(outcome, place, end);
      if (outcome === "deadline-missed" && deadlineMs !== undefined)
        instant("deadline", place, start + deadlineMs * 1000);
    }
    for (const { task, from, to, preempted } of slices) {
      add({
        ph: "X",
        name: tasks[task]?.name ?? "reserve",
        pid,
        tid: firstTid + task,
        ts: from,
        dur: to - from,
        args: { preempted },
      });
    }
    const finding = section.verdict?.findings[0];
    if (finding?.at !== undefined)
      add({
        ph: "i",
        s: "p",
        name: `divergence: ${finding.check}`,
        pid,
        ts: finding.at,
        args: { message: finding.message },
      });
  }
  return `{"displayTimeUnit":"ms","traceEvents":[\n${events.join(",\n")}\n]}\n`;
}
