// A program of stf's own must not pass with nothing checked.
import { expect, test } from "vitest";
import { doctored, ownRun, verdictsOf } from "../logs.js";

async function verdictOf(name, record, more = "") {
  const log = doctored(ownRun(record), ["run/p.c", name], [',"own":true', more]);
  return (await verdictsOf(log))[0];
}

test.each(["demo/nothing", "probe/nothing", "probe/toString", "stress/nothing on 2 CPUs", "nothing"])(
  "%s fails, since nothing is known of it",
  async (name) => {
    expect(await verdictOf(name, ["status 0"])).toMatchObject({
      status: "failed",
      findings: [{ check: "output", message: expect.stringContaining(name.replace("demo/", "")) }],
    });
  },
);

test("a program whose end is not in the record is incomplete", async () => {
  expect((await verdictOf("disk/build", ["status 0"])).status).toBe("passed");
  expect((await verdictOf("disk/build", [])).status).toBe("incomplete");
});

test("a probe in real time says what it could not check", async () => {
  const { notes } = await verdictOf("probe/sharing", ["status 0"], ',"untimed":true');
  expect(notes).toContainEqual(expect.stringContaining("not checked that two ordinary spinners"));
});
