import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { expectQuickRelink } from "../booted/relink.js";
import { expectCases, expectPass } from "../booted/support.js";
import { ROOT, stfJson, tempFolder } from "../support/cli.js";

async function passes(command, ...args) {
  const result = await stfJson([command, "--kernel", "6.12", ...args]);
  expectPass(result);
  return result.json;
}

test("the suite passes, and matches the independent model", async () => {
  expectCases(await passes("test", "--out", tempFolder()), "stf");
});

test("100 random scenarios pass", async () => {
  expect(await passes("fuzz", "--seed", "612", "--count", "100")).toMatchObject({ passed: 100 });
});

// Each case lasts 3,000 ms, which is 30 periods of the reserve and 3 of the fair server, whose own
// share is 150 ms.
describe("beside the fair server and delayed dequeue", () => {
  let ms;
  beforeAll(async () => {
    const { programs } = await passes("run", "--root", join(ROOT, "test/slow/eevdf-sharing.c"));
    const pairs = programs.at(-1).output.map((line) => line.split("="));
    ms = Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)]));
  });

  test("ordinary tasks get a reserve of 1 ms, and not the server's 5 %", () => {
    expect(ms["small-reserve.ordinary"]).toBeGreaterThan(28);
    expect(ms["small-reserve.ordinary"]).toBeLessThan(40);
  });

  test("a busy STF task does not make the server hold up a real-time one", () => {
    expect(ms["small-reserve.latency"]).toBeLessThan(1);
  });

  test("the CPU does not idle for a sleeper that is still queued", () => {
    expect(ms["sleepers.first"] + ms["sleepers.second"] + ms["sleepers.stf"]).toBeGreaterThan(2995);
  });

  test("what the server wins from a real-time task is shared by the policy", () => {
    expect(ms["all-classes.ordinary"]).toBeGreaterThan(9);
    expect(ms["all-classes.ordinary"]).toBeLessThan(40);
    expect(ms["all-classes.stf"]).toBeGreaterThan(70);
    expect(ms["all-classes.real-time"]).toBeGreaterThan(2800);
  });

  test("with no STF task left, the server works as it did", () => {
    expect(ms["no-stf.ordinary"]).toBeGreaterThan(95);
    expect(ms["no-stf.real-time"]).toBeGreaterThan(2800);
  });
});

test("a policy's edit compiles one kernel file, and gives the bzImage that a whole make gives", () =>
  expectQuickRelink("6.12"));
