import { join } from "node:path";
import { expect, test } from "vitest";
import { readWeights } from "../../src/spec/weights.ts";
import { tempFolder } from "../support/cli.js";

const read = (text) => readWeights(join(tempFolder({ "w.yaml": text }), "w.yaml"), ["boots", "least-slack"]);

test("weights may have a decimal point or comma", () => {
  expect([...read("boots: 0,5\nleast-slack: 2.25\n")]).toEqual([
    ["boots", 0.5],
    ["least-slack", 2.25],
  ]);
});

test.each(["0.5", ".5", ",5", "+0.5", "5e-1", "0.05E+1"])("%s is a half", (text) => {
  expect(read(`boots: "${text}"`).get("boots")).toBe(0.5);
});

test.each([
  ["boots: 1e6", /not a number/],
  ["boots: 1\nleast-slak: 2", /w\.yaml:2: there is no requirement "least-slak"/],
  ["boots: -1", /not a number/],
  ["boots: 1\nboots: 2", /two weights/],
  ["- boots", /names with numbers/],
  ["", /empty/],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
