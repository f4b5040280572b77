// What Perfetto's importer makes of trace.json.
import { beforeAll, expect, test } from "vitest";
import { ORDINARY } from "../../src/judge/model/timeline.ts";
import { runSections } from "../../src/present/page/report.ts";
import { traceJson } from "../../src/present/trace.ts";
import { doctored, HANDOUT, SCENARIOS, verdictsOf } from "../judge/logs.js";
import { importTrace } from "./perfetto.js";
import { onTwoCpus, policy, sectionOf, timelineOf } from "./timelines.js";

const HOSTILE = ['"}]},{"ph":"X\\', "</script><img src=x onerror=alert(1)>", "εργασία 🙂 %s '; DROP TABLE slice; --"];
const COMPLAINTS = "select name, value from stats where severity != 'info' and value > 0";
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];

let booted;
let sections;
let query;
beforeAll(async () => {
  const wrong = doctored(HANDOUT, [/R=8910ms S=21.090s/g, "R=7820ms S=22.180s"]);
  booted = runSections({ verdicts: [...(await verdictsOf(SCENARIOS)), ...(await verdictsOf(wrong))], policy });
  booted.at(-1).name = "wrong";
  // As tasks in the guest may see it: two of them unaware of a short turn of a third.
  const overlapping = [
    [ORDINARY, 0, 10],
    [ORDINARY, 5, 20],
    [0, 20, 50],
    [1, 30, 31],
    [1, 60, 60],
  ];
  const eight = EIGHT.flatMap((task) => [
    [task, 0, 10, task],
    [task, 10, 20, (task + 1) % 8],
  ]);
  sections = [
    ...booted,
    sectionOf("two", onTwoCpus()),
    sectionOf(HOSTILE[0], onTwoCpus(HOSTILE)),
    sectionOf("overlapping", timelineOf(1, ["A", "B"], overlapping)),
    sectionOf(
      "eight",
      timelineOf(
        8,
        EIGHT.map((task) => `T${7 - task}`),
        eight,
      ),
    ),
  ];
  query = await importTrace(traceJson(sections));
});

const isProcess = (name) => `hex(process.name) = '${Buffer.from(name).toString("hex").toUpperCase()}'`;

/** A process's tracks in the order that Perfetto is told to show them, each as [name, [[slice, from, to], ...]] in µs. */
async function tracksOf(process) {
  const rows = await query(`
    select thread.name, utid, slice.name, ts / 1000, (ts + dur) / 1000
    from slice join thread_track on track_id = thread_track.id join thread using (utid) join process using (upid)
    where ${isProcess(process)} and dur != 0
    order by extract_arg(thread.arg_set_id, 'thread_sort_index_hint'), ts`);
  const tracks = new Map(rows.map(([name, utid]) => [utid, [name, []]]));
  for (const [, utid, ...slice] of rows) tracks.get(utid)[1].push(slice);
  return [...tracks.values()];
}

const inMs = (tracks) =>
  tracks.map(([name, slices]) => [name, ...slices.map(([what, from, to]) => `${what} ${from / 1000}-${to / 1000}`)]);

test("the import has no error and loses nothing, and no turn is open or inside another", async () => {
  expect(await query(COMPLAINTS)).toEqual([]);
  expect(await query("select name from slice where dur < 0 or (dur > 0 and depth > 0)")).toEqual([]);
});

test("Perfetto does complain of turns that overlap on one track", async () => {
  const turn = (ts) => ({ ph: "X", name: "A", pid: 1, tid: 2, ts, dur: 10 });
  const ask = await importTrace(JSON.stringify({ traceEvents: [turn(0), turn(5)] }));
  expect(await ask(COMPLAINTS)).toEqual([[expect.stringContaining("overlapping"), 1]]);
});

test("each timeline is a process, in the report's order", async () => {
  const names = await query(
    "select name from process where pid > 0 order by extract_arg(arg_set_id, 'process_sort_index_hint')",
  );
  expect(names.flat()).toEqual(sections.flatMap(({ name, tracks }) => tracks.map(({ label }) => `${name}: ${label}`)));
});

test("the kernel's and the model's runs on one CPU have every slice, on the CPU's track and on the task's", async () => {
  expect(booted.flatMap(({ tracks }) => tracks)).toHaveLength(16);
  for (const { name, tracks } of booted) {
    for (const { label, timeline } of tracks) {
      const turns = (keep) =>
        timeline.slices
          .filter(({ task, from, to }) => to > from && keep(task))
          .map(({ task, from, to }) => [timeline.tasks[task]?.name ?? "reserve", from, to]);
      const expected = [
        ["CPU 0", turns(() => true)],
        ...timeline.tasks.map((life, index) => [life.name, turns((task) => task === index)]),
        ["ordinary tasks", turns((task) => task === ORDINARY)],
      ];
      expect(await tracksOf(`${name}: ${label}`), name).toEqual(expected.filter(([, slices]) => slices.length > 0));
    }
  }
});

test("two CPUs have a track each, above the tasks', whose turns name their CPU", async () => {
  expect(inMs(await tracksOf("two: Model"))).toEqual([
    ["CPU 0", "reserve 0-500", "A 500-2000", "C 2000-6000"],
    ["CPU 1", "reserve 0-1000", "B 1000-3000", "A 4000-5000"],
    ["A", "A 500-2000", "A 4000-5000"],
    ["B", "B 1000-3000"],
    ["C", "C 2000-6000"],
  ]);
  const events = await query(`
    select slice.name, ts / 1000000, extract_arg(slice.arg_set_id, 'args.cpu')
    from slice join thread_track on track_id = thread_track.id join thread using (utid) join process using (upid)
    where ${isProcess("two: Model")} and thread.name = 'A' order by ts`);
  expect(events).toEqual([
    ["start", 0, null],
    ["A", 500, 0],
    ["A", 4000, 1],
    ["exited", 5000, null],
  ]);
});

test("eight tasks that all change CPUs at one instant stay apart", async () => {
  expect(inMs(await tracksOf("eight: Model"))).toEqual([
    ...EIGHT.map((cpu) => [`CPU ${cpu}`, `T${7 - cpu} 0-10`, `T${(8 - cpu) % 8} 10-20`]),
    ...EIGHT.map((task) => [`T${7 - task}`, `T${7 - task} 0-10`, `T${7 - task} 10-20`]),
  ]);
});

test("of stretches that overlap on a CPU, the later one has it", async () => {
  expect(inMs(await tracksOf("overlapping: Model"))).toEqual([
    ["CPU 0", "reserve 0-5", "reserve 5-20", "A 20-30", "B 30-31", "A 31-50"],
    ["A", "A 20-50"],
    ["B", "B 30-31"],
    ["ordinary tasks", "reserve 0-5", "reserve 5-20"],
  ]);
});

test("names stay text", async () => {
  const tracks = await tracksOf(`${HOSTILE[0]}: Model`);
  expect(tracks.map(([name]) => name)).toEqual(["CPU 0", "CPU 1", ...HOSTILE]);
  expect(tracks[0][1].map(([name]) => name)).toEqual(["reserve", HOSTILE[0], HOSTILE[2]]);
});

test("a divergence is marked in the kernel's run and in the model's, with its message", async () => {
  const { at, check, message } = booted.at(-1).verdict.findings[0];
  const marks = await query(`
    select process.name, slice.name, ts / 1000, extract_arg(slice.arg_set_id, 'args.message')
    from slice join process_track on track_id = process_track.id join process using (upid) order by pid`);
  expect(marks).toEqual(["Kernel", "Model"].map((label) => [`wrong: ${label}`, `divergence: ${check}`, at, message]));
});

test('a program that reads the "X" events finds each turn once, under the numbers that it always had', () => {
  const { traceEvents } = JSON.parse(traceJson([booted.at(-1)]));
  const sums = {};
  for (const { ph, pid, tid, name, dur } of traceEvents)
    if (ph === "X" && name !== "reserve")
      sums[`${pid} ${tid} ${name}`] = (sums[`${pid} ${tid} ${name}`] ?? 0) + dur / 1e6;
  const about = (seconds) => expect.closeTo(seconds, 2);
  expect(sums).toEqual({ "1 4 P0": about(10), "1 5 P1": about(5), "2 7 P0": about(10), "2 8 P1": about(5) });
});
