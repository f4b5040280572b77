import { expect, test } from "vitest";
import { dmesgOf, doctored, HANDOUT, linesOf, runOf, SCENARIOS, statusesOf, verdictsOf } from "../logs.js";

const DMESG = dmesgOf(HANDOUT);
const without = (log, from, count) => linesOf(log).toSpliced(from, count).join("\n");
const troubleOf = async (log) => [...new Set(await statusesOf(log))].filter((status) => status !== "passed");
const essential = (log) => log.replace(/^.*(?:set_task_params|clocksource): .*\n/gm, "");

test.each([
  ["dmesg", essential(DMESG)],
  ["run.log", essential(HANDOUT)],
])("%s is incomplete without any stretch of its lines", async (_, log) => {
  const total = linesOf(log).length;
  for (let from = 0; from < total; from++) {
    for (let count = 1; from + count <= total && count < total; count++) {
      const rest = without(log, from, count);
      // A whole record beside no dmesg at all is just what a kernel that never logs would leave.
      const isSilent = rest === log.replace(/^<.*\n/gm, "").trimEnd();
      expect(await troubleOf(rest), `${count} from line ${from + 1}`).toEqual([isSilent ? "failed" : "incomplete"]);
    }
  }
});

test("a run is incomplete when it is cut at any byte after its header", async () => {
  for (let length = HANDOUT.indexOf("\n"); length < HANDOUT.length - 1; length += 7)
    expect(await troubleOf(HANDOUT.slice(0, length)), `at ${length}`).toEqual(["incomplete"]);
});

test.each([
  ["the start", DMESG.slice(DMESG.indexOf("stf: #4")), "the lines before #4 are missing"],
  ["the middle", doctored(DMESG, [/stf: #12 .*\n.*\n/, ""]), "lines #12 to #13 are missing"],
  ["the end", doctored(DMESG, [/stf: #35 .*/, ""]), "the log ends at line #34 while tasks are still alive"],
  [
    "the kernel's ring, in mid-run",
    doctored(DMESG, [/stf: #12 .*/, "stf: 1 lines were lost"]),
    "the kernel lost 1 lines",
  ],
  ["the kernel's ring, at the end", `${DMESG}stf: 40 lines were lost`, "the kernel lost 40 lines"],
  ["a terminal's width", doctored(DMESG, [" against", "\n against"]), "line #12 is cut or damaged"],
  [
    "a first boot's end",
    `${without(DMESG, 20, 99)}\n${dmesgOf(runOf("refused")).replace("#348", "#2")}`,
    "breaks off after line #16",
  ],
  [
    "a second boot's start",
    DMESG + without(DMESG, 0, 4).replaceAll("pid 17", "pid 9"),
    "the lines before #4 are missing",
  ],
  [
    "all before a change of settings",
    doctored(DMESG, [/stf: #2 .*\n/, ""], ["#1 ", "#2 "]),
    "the lines before #2 are missing",
  ],
  ["the guest's record", doctored(HANDOUT, [/guest: ran 1.*\n/, ""]), "the guest's own record is cut"],
  ["the header", without(HANDOUT, 0, 1), "the run's first line is missing"],
  ["a whole job", doctored(SCENARIOS, [/stf-job.*"crossing"[\s\S]*?guest: end.*\n/, ""]), "only 6 of the run's 7 jobs"],
  ["a second run's header", HANDOUT + without(SCENARIOS, 0, 1), "the run's first line is missing"],
  ["a job's description", doctored(HANDOUT, ['"slices":3}', ""]), "line 2, which describes a job, is cut"],
])("losing %s is named", async (_, log, cause) => {
  expect((await verdictsOf(log)).at(-1)).toMatchObject({ status: "incomplete", cause: expect.stringContaining(cause) });
});

test("a dmesg that was cleared between two runs passes, and says so", async () => {
  const [{ status, notes }] = await verdictsOf(dmesgOf(runOf("one-misses")));
  expect([status, notes]).toEqual(["passed", [expect.stringContaining("the log begins at line #368")]]);
});

test("a rule that was broken before the loss still fails", async () => {
  const [{ status, notes }] = await verdictsOf(doctored(DMESG, ["S=15.000s", "S=14.000s"], [/stf: #35 .*/, ""]));
  expect(status).toBe("failed");
  expect(notes[0]).toMatch("incomplete too");
});

test("a guest that stopped is crashed or timed out, not incomplete", async () => {
  const stop = 'stf-stop: {"status":"timed-out","cause":"silent","consoleTail":["last"]}';
  expect(await verdictsOf(`${without(HANDOUT, 3, 99)}\n${stop}`)).toMatchObject([
    { status: "timed-out", consoleTail: ["last"] },
  ]);
});
