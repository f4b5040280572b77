import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDocuments } from "../../src/spec/document.ts";
import { readDuration } from "../../src/spec/duration.ts";
import { refusalOf } from "./refusal.js";

const read = (text) => readDuration(parseDocuments(`{ t: ${text} }`, "f", "")[0].fields("it", ["t"]).t, "time");

test.each([
  ...["1500ms", "1500 ms", "1500\u00a0ms", "1500 MS", "1500 msec", "1500 milliseconds", "1500000us", "1500000 µs"],
  ...["1.5s", "1,5s", "1,5 s", '"1,5s"', "“1.5s”", "1.50 sec", "1.500s", "+1.5s", "1.5 sec.", "0.025min"],
  ...["１．５ｓ", "1,5 δευτερόλεπτα", "1,5 ΔΕΥΤΕΡΟΛΕΠΤΑ"],
])("%s is 1500 ms", (text) => expect(read(text)).toBe(1500));

test.each([
  ["0", 0],
  ["-0s", 0],
  [".5s", 500],
  ["0,250s", 250],
  ["1.001s", 1001],
  ["5 sec", 5000],
  ["−1s", -1000],
  ["1h", 3_600_000],
  ["2147483647.001s", 2_147_483_647_001],
])("%s is %d ms", (text, ms) => expect(read(text)).toBe(ms));

test.each([
  ["5", /has no unit\nWrite "5s" or "5ms"/],
  ["1,500s", /thousands or decimals\nWrite "1500s" or "1.5s"\./],
  ["1,500ms", /thousands or decimals\nWrite "1500ms"\./],
  ["2.000ms", /thousands or decimals\nWrite "2000ms" or "2ms"\./],
  ["0.5ms", /not a whole number of milliseconds\nWrite "1ms"/],
  ["1.00001ms", /not a whole number/],
  ["5 days", /unknown unit/],
  ["1m30s", /is not a time/],
  ["1,000,000ms", /is not a time/],
  [`${"9".repeat(400)}s`, /is not a time/],
  ["null", /has no value/],
  ["[1s]", /must be a single value/],
])("%s is refused", async (text, message) => {
  const refusal = await refusalOf(() => read(text));
  expect(refusal).toMatch(message);
  expect(refusal).toMatch(/^f:1: /);
});

test("seconds with decimals are read exactly", () =>
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 31 - 1 }), (ms) => {
      expect(read(`${Math.floor(ms / 1000)}.${String(ms % 1000).padStart(3, "0")}s`)).toBe(ms);
    }),
    { seed: 1, numRuns: 300 },
  ));
