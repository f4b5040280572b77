import { expect, test } from "vitest";
import { alteredKernel, expectPass } from "../booted/support.js";
import { stfJson } from "../support/cli.js";

test("a short storm on 1, 2 and 4 CPUs leaves no warning, lockdep report, hang or leaked task", async () => {
  const result = await stfJson(["stress", "--seconds", "8", "--seed", "345"]);
  expectPass(result);
  expect(result.json.programs.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["stress/storm 1 on 1 CPU", "stress/place on 2 CPUs", "stress/crowd on 4 CPUs"]),
  );
});

test("it notices a leaked task, a task left behind a real-time one, and a sleep under the lock", async () => {
  const bzImage = await alteredKernel(
    [
      ["member.c", "\thrtimer_cancel(&t->timer);", "\thrtimer_cancel(&t->timer);\n\tget_task_struct(p);"],
      ["kernel/stf/global/run.c", "(s->chosen || !was);", "0;"],
      ["kernel/stf/global/choose.c", "if (!to || stf_delay(to))", "if (1)"],
      ["member.c", "\tt->killed = 0;", "\tt->killed = 0;\n\tmight_sleep();"],
    ],
    "debug",
  );
  const { json } = await stfJson(["stress", "--bzimage", bzImage, "--cpus", "2", "--seconds", "2"]);
  const [place, storm] = json.programs;
  expect(place.findings.map(({ check }) => check).sort()).toEqual(["health", "placement"]);
  expect(storm.findings[0].message).toContain("sleeping function called from invalid context");
});
