import { expect, test } from "vitest";
import { seeded } from "../../../src/host/random.ts";
import { PackedSlices } from "../../../src/judge/model/packed-timeline.ts";
import { everySlice, extend, ORDINARY } from "../../../src/judge/model/timeline.ts";
import { migrationsOf } from "../../../src/present/cpus.ts";
import { textTimeline } from "../../../src/present/terminal/timeline.ts";

/** The same random turns, packed and plain. Each CPU's latest slices go on changing, as they do in a replay. */
function both(cpus) {
  const random = seeded(cpus);
  const packed = new PackedSlices();
  const plain = [];
  const lanes = Array.from({ length: cpus }, () => ({ now: 2 ** 40, last: [], ofTask: [] }));
  for (let turn = 0; turn < 40_000; turn++) {
    const cpu = Math.floor(random() ** 3 * cpus);
    const lane = lanes[cpu];
    const task = random() < 0.2 ? ORDINARY : 3 * cpu + Math.floor(random() * 3);
    const from = lane.now + (random() < 0.7 ? 0 : Math.floor(random() * 1e4));
    lane.now = from + 1 + Math.floor(random() * 2e4);
    const preempts = random() < 0.3;
    for (const [at, slices] of [packed.open, plain].entries()) {
      if (preempts && lane.ofTask[at]) lane.ofTask[at].preempted = true;
      lane.last[at] = extend(slices, lane.last[at], task, from, lane.now);
      if (cpus > 1) lane.last[at].cpu = cpu;
      if (task !== ORDINARY) lane.ofTask[at] = lane.last[at];
    }
    packed.packIfFull();
  }
  const end = lanes[0].now - 2 ** 40;
  const tasks = Array.from({ length: 3 * cpus }, (_, at) => ({ name: `T${at}`, start: 0, end, outcome: "exited" }));
  const rest = { parameters: [], ...(cpus > 1 && { cpus }), tasks };
  const slices = plain.map((slice) => ({ ...slice, from: slice.from - 2 ** 40, to: slice.to - 2 ** 40 }));
  return [packed.timeline(rest, -(2 ** 40)), { ...rest, slices }];
}

test.each([1, 3])("on %i CPUs, nothing is lost by packing, and the terminal needs no unpacking", (cpus) => {
  const [packed, plain] = both(cpus);
  const unopened = { ...plain, stream: packed.stream, slices: undefined };
  expect([...everySlice(unopened)]).toHaveLength(plain.slices.length);
  expect(textTimeline(unopened)).toBe(textTimeline(plain));
  expect(migrationsOf(unopened)).toEqual(migrationsOf(plain));
  expect(JSON.stringify(packed.slices)).toBe(JSON.stringify(plain.slices));
});
