import fc from "fast-check";
import { expect, test } from "vitest";
import { GUEST_PREFIX, GuestRecord } from "../../../src/judge/log/guest-record.ts";
import {
  formatHeader,
  formatJob,
  formatStop,
  parseHeader,
  parseJob,
  parseStop,
} from "../../../src/judge/log/saved-run.ts";
import { scenarios } from "../../spec/arbitrary.js";
import { refusalOf } from "../../spec/refusal.js";
import { HANDOUT, linesOf } from "../logs.js";

const [HEADER] = linesOf(HANDOUT);

function recordOf(log) {
  const record = new GuestRecord();
  for (const line of linesOf(log)) if (line.startsWith(GUEST_PREFIX)) record.read(line.slice(GUEST_PREFIX.length));
  return record;
}

test("a header, a job and a stop are read back as they were written", () => {
  expect(formatHeader(parseHeader(HEADER, "log:1"))).toBe(HEADER);
  const stop = { status: "timed-out", cause: "silent\nfor long", consoleTail: ["a", "b"] };
  expect(parseStop(formatStop(stop), "log:9")).toEqual(stop);
  fc.assert(
    fc.property(scenarios, (scenario) => {
      const job = { kind: "scenario", name: scenario.name, scenario, endMs: 1, limitMs: 2, slices: 3 };
      expect(parseJob(formatJob(job))).toEqual(job);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("a header that is damaged, or of a later format, is refused", async () => {
  expect(await refusalOf(() => parseHeader(HEADER.slice(0, 90), "log:1"))).toMatch(/^log:1: .* is damaged/);
  expect(await refusalOf(() => parseHeader(HEADER.replace(":1,", ":2,"), "log:1"))).toMatch("saved by a later stf");
});

test("a damaged stop is still a stop", () => expect(parseStop('stf-stop: {"sta', "log:9").status).toBe("crashed"));

test("the guest's record tells each task's call, runs and death", () => {
  const record = recordOf(HANDOUT);
  expect([record.complete, record.zero]).toEqual([true, 1_000_000]);
  expect(record.task(1)).toEqual({
    pid: 18,
    calledAt: 5_000_007,
    returned: 0,
    death: { at: 10_000_070, status: 9, cpu: 5_000_047 },
    runs: [{ from: 5_000_017, to: 10_000_019 }],
  });
});

test.each(["ran 1 5000017", "ran 1 5000017 1x", "ran 1 5000017 99999999999999999999"])(
  "a record with the line %j is not complete",
  (line) => expect(recordOf(HANDOUT.replace("ran 1 5000017 10000019", line)).complete).toBe(false),
);
