import { afterEach, expect, test, vi } from "vitest";
import { minimise } from "../../../src/commands/fuzz/minimise.ts";
import { randomScenario } from "../../../src/spec/scenario/random.ts";

const scenario = Array.from({ length: 99 }, (_, at) => randomScenario(1, at)).find(({ tasks }) => tasks.length > 12);
const verdict = (fails) => (fails ? { status: "failed", findings: [{ check: "ties" }] } : { status: "passed" });
const found = { scenario, run: { log: "the campaign's", verdicts: [verdict(true)] } };

/** Each boot takes 10 s. `fails` is told a scenario, and how many share its boot. */
async function minimised(fails, seconds) {
  vi.useFakeTimers({ toFake: ["performance"] });
  let boots = 0;
  const boot = async (batch) => {
    boots++;
    vi.advanceTimersByTime(10_000);
    return { log: batch, verdicts: batch.map((each) => verdict(fails(each, batch.length))) };
  };
  return { ...(await minimise(found, boot, seconds)), boots };
}

afterEach(() => vi.useRealTimers());

test("the result is the smallest scenario, with a boot of its own", async () => {
  const result = await minimised(({ tasks }) => tasks.length > 1, 1000);
  expect(result).toMatchObject({ scenario: { tasks: [{}, {}] }, failsAlone: true, outOfTime: false });
  expect(result.run.log).toEqual([result.scenario]);
});

test("at its time limit, shrinking stops with what it has and says so", async () => {
  const result = await minimised(({ tasks }) => tasks.length > 1, 15);
  expect(result).toMatchObject({ boots: 3, failsAlone: true, outOfTime: true });
  expect(result.scenario.tasks).toHaveLength(Math.ceil(scenario.tasks.length / 2));
});

test("a failure that does not come alone is not shrunk, and keeps the log that shows it", async () => {
  expect(await minimised((_, together) => together > 1, 1000)).toMatchObject({ ...found, boots: 1, failsAlone: false });
});

test("a smaller form that fails only among others gives way to the original", async () => {
  const result = await minimised((each, together) => each === scenario || together > 1, 1000);
  expect(result).toMatchObject({ scenario, run: { log: [scenario] }, failsAlone: true });
});
