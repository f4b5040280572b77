// Every shipped policy, and some that use the rest of the language, on the harness's kernel.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseScenarios } from "../../src/spec/scenario/parse.ts";
import { randomScenario } from "../../src/spec/scenario/random.ts";
import { buildHarness, complaints, patchedKernel } from "../harness/harness.js";
import { tempFolder } from "../support/cli.js";
import { OTHER_POLICIES } from "../support/policies.js";
import { edited } from "../support/small-tree.js";

const COUNT = Number(process.env.STF_SCENARIOS ?? 30);
const SEEDS = Number(process.env.STF_STORMS ?? 2);

const scenariosFor = (policy, count) => Array.from({ length: count }, (_, at) => randomScenario(1, at, policy));

describe.each(Object.entries(OTHER_POLICIES))("%s", async (_, file) => {
  const kernel = await patchedKernel(file);
  let built;
  const harness = () => (built ??= buildHarness(kernel, "course"));

  test("random scenarios pass, and meet each of its ends", async () => {
    const { fault, verdicts } = await (await harness()).runScenarios(scenariosFor(kernel.policy, COUNT));
    expect(fault).toBeUndefined();
    expect(complaints(...verdicts)).toEqual([]);
    const outcomes = verdicts.flatMap(({ kernel }) => kernel.tasks.map(({ outcome }) => outcome));
    expect(outcomes).toEqual(expect.arrayContaining(["exited", ...kernel.policy.ends.names]));
  });

  test.each([1, 3])("a random storm keeps every invariant on %i CPU(s)", async (cpus) => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { fault, verdict } = await (await harness()).run("storm", { cpus, seed, timed: false });
      expect(fault, `seed ${seed}`).toBeUndefined();
      expect(complaints(verdict), `seed ${seed}`).toEqual([]);
      expect(verdict.kernel.tasks.length).toBeGreaterThan(20);
    }
  });
});

test("a task that exits as its end comes is a close call, and no fault", async () => {
  const source = `export const parameters = { limit: { type: "int", unit: "ms" } };
    export const order = {};
    export const verdict = (task) => (task.elapsed + task.used >= task.limit ? "spent" : "alive");`;
  const kernel = await patchedKernel(join(tempFolder({ "p.ts": source }), "p.ts"));
  const text = "tasks: [{ limit: 0ms, steps: [exit] }]\n---\ntasks: [{ limit: 40ms, steps: [{ spin: 20ms }, exit] }]";
  const { verdicts } = await (await buildHarness(kernel, "course")).runScenarios(
    parseScenarios(text, "s.yaml", kernel.policy),
  );
  expect(complaints(...verdicts)).toEqual([]);
  expect(verdicts.map(({ closeCalls }) => closeCalls)).toEqual([["task1"], ["task1"]]);
});

/** The policy, the file of the core, what is replaced by what, and a check that must name the fault. */
const FAULTS = {
  "scores that are not brought up to date": [
    "ltf",
    "queue.c",
    "stf_score_at(t, now_ms)",
    "stf_score_at(t, now_ms & ~1023)",
    "least-slack",
  ],
  "a moving score that is compared only on news": [
    "ltf",
    "choose.c",
    "t && !stf_outranked(s)",
    "t && (!s->news || !stf_outranked(s))",
    "preemption",
  ],
  "a kill that comes early": ["ltf", "policy.h", "< task->remaining", "< task->remaining + 5", "deadline-kill"],
  "the least score where the greatest must run": [
    "two-deadlines",
    "queue.c",
    "t->score < best->score",
    "t->score > best->score",
    "least-slack",
  ],
  "shares by task and not by group": [
    "groups",
    "share.c",
    "other->group_ms += ms;",
    "other->group_ms += 0;",
    "least-slack",
  ],
  "credit for sleeping": ["groups", "share.c", "max_t(s64, clock, least)", "clock", "least-slack"],
  "equals that take no turns": ["levels", "queue.c", "best->score <= stf_score", "best->score < stf_score", "ties"],
  "turns in the wrong order": ["levels", "choose.c", "stf_take_ticket(old);", "", "ties"],
  "a task that leaves only in the log": ["levels", "leave.c", "if (p->stf.leaving)", "if (!p->stf.leaving)", "witness"],
  "an end that is not watched": [
    "hogs",
    "choose.c",
    "limit = t->next_ms + STF_HALF_MS;",
    "limit = t->next_ms + 9 * STF_MS;",
    "runtime-kill",
  ],
};

test.concurrent.each(Object.entries(FAULTS))("the verifier notices %s", async (_, [name, file, from, to, check]) => {
  const { tree, policy } = await patchedKernel(OTHER_POLICIES[name]);
  const harness = await buildHarness({ tree: edited(tree, `kernel/stf/${file}`, from, to), policy }, "one CPU");
  const { verdicts } = await harness.runScenarios(scenariosFor(policy, 12));
  expect(verdicts.flatMap(({ findings }) => findings.map((finding) => finding.check))).toContain(check);
});
