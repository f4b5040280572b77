import { describe, expect, test } from "vitest";
import { loadScenarios } from "../../src/spec/scenario/load.ts";
import { randomScenario } from "../../src/spec/scenario/random.ts";
import { buildHarness, complaints, patchedKernel } from "./harness.js";

const [EXHAUSTED, MISSED] = ["runtime-exhausted", "deadline-missed"];

/** For each program, how the log must have its tasks end, in the order in which they join. */
const TRAPS = {
  calls: ["left", EXHAUSTED],
  fork: [EXHAUSTED, EXHAUSTED],
  setparam: [EXHAUSTED, EXHAUSTED, MISSED],
  leave: ["left", "left", "left"],
  boost: [EXHAUSTED, EXHAUSTED],
  boost_asleep: [EXHAUSTED],
  sysrq: [EXHAUSTED],
  blocked: [MISSED, MISSED],
  exit: ["exited", "exited"],
  leave_dying: ["exited", EXHAUSTED, EXHAUSTED],
  promotion: [EXHAUSTED],
  realtime: [MISSED, EXHAUSTED],
};

const SMP_TRAPS = [
  ["join_placement", 2, Array(2).fill(EXHAUSTED)],
  ["join_placement", 4, Array(4).fill(EXHAUSTED)],
  ["wake_placement", 4, Array(4).fill(EXHAUSTED)],
  ["affinity", 2, [EXHAUSTED, EXHAUSTED]],
  ["unplug", 2, [MISSED, EXHAUSTED, EXHAUSTED]],
];

const SEEDS = Number(process.env.STF_STORMS ?? 4);

const kernel = await patchedKernel();
const built = new Map();
function harness(config) {
  if (!built.has(config)) built.set(config, buildHarness(kernel, config));
  return built.get(config);
}

async function expectScenariosToPass(machine, scenarios, options) {
  const { fault, verdicts } = await (await machine).runScenarios(scenarios, options);
  expect(fault).toBeUndefined();
  expect(complaints(...verdicts)).toEqual([]);
  return verdicts;
}

async function expectOutcomes(config, program, cpus, outcomes) {
  const { fault, verdict } = await (await harness(config)).run(program, { cpus });
  expect(fault).toBeUndefined();
  expect(complaints(verdict)).toEqual([]);
  expect(verdict.kernel.tasks.map(({ outcome }) => outcome)).toEqual(outcomes);
}

describe("scenarios pass the verifier", () => {
  const builtIn = loadScenarios([]);

  test.each(["course", "one CPU", "SMP without preemption"])("the built-in ones, timed: %s", async (config) => {
    for (const { checks } of await expectScenariosToPass(harness(config), builtIn))
      expect(checks).toEqual(expect.arrayContaining(["accounting", "witness", "model"]));
  });

  test("the built-in ones with timers that wait for the tick", () => expectScenariosToPass(harness("plain"), builtIn));

  test("the built-in ones on two CPUs", () => expectScenariosToPass(harness("course"), builtIn, { cpus: 2 }));

  test("the built-in ones under another policy", async () => {
    await expectScenariosToPass(buildHarness(await patchedKernel("llf"), "course"), builtIn);
  });

  test("random ones", async () => {
    const scenarios = Array.from({ length: 40 }, (_, number) => randomScenario(1, number));
    await expectScenariosToPass(harness("course"), scenarios);
  });
});

describe.each(["course", "one CPU", "plain"])("traps: %s", (config) => {
  test.each(Object.entries(TRAPS))("%s", (program, outcomes) => expectOutcomes(config, program, 1, outcomes));
});

describe("when the kernel is slow or its clock coarse", () => {
  async function untimedLog(program, cpus = 1) {
    const { log, fault, verdict } = await (await harness("course")).run(program, { cpus, timed: false });
    expect(fault).toBeUndefined();
    expect(complaints(verdict)).toEqual([]);
    return log;
  }

  test("calls at one reading of the clock keep their order", async () => {
    const chosen = [...(await untimedLog("coarse_clock")).matchAll(/\((\w+)\) is chosen/g)].map(([, name]) => name);
    expect(chosen).toEqual(["first", "earlier", "later"]);
  });

  test("a task that runs on after its call is ranked by its new S", async () => {
    const log = await untimedLog("slow_join");
    expect(log).toMatch(/\(slow\) has run on, and waits with a new S.*\n.*\(rival\) keeps the CPU/);
  });

  test("four CPUs that fill the log faster than its bursts empty it lose no line", async () => {
    expect((await untimedLog("flood", 4)).match(/\(flood\) joins/g)).toHaveLength(8000);
  });
});

describe.each(["course", "SMP without preemption"])("several CPUs: %s", (config) => {
  test.each(SMP_TRAPS)("%s on %i", (program, cpus, outcomes) => expectOutcomes(config, program, cpus, outcomes));
});

describe("a random storm keeps every invariant", () => {
  test.each([
    ["course", 1],
    ["course", 2],
    ["course", 4],
    ["SMP without preemption", 3],
    ["plain", 1],
  ])("%s, %i CPU(s)", async (config, cpus) => {
    const outcomes = new Set();
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { fault, verdict } = await (await harness(config)).run("storm", { cpus, seed, timed: false });
      expect(fault, `seed ${seed}`).toBeUndefined();
      expect(complaints(verdict), `seed ${seed}`).toEqual([]);
      for (const { outcome } of verdict.kernel.tasks) outcomes.add(outcome);
    }
    expect([...outcomes].sort()).toEqual([MISSED, "exited", "left", EXHAUSTED]);
  });
});
