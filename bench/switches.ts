// What a switch costs the guest, in instructions: at icount shift 0, one takes exactly 1 ns.
import { join } from "node:path";
import { chooseKernel } from "../src/commands/steps/build.ts";
import { buildGuest } from "../src/commands/steps/guest.ts";
import { type Guest, runJobs } from "../src/guest/jobs/run-jobs.ts";
import { guestProgram } from "../src/guest/programs/freestanding.ts";
import { Journal } from "../src/host/journal.ts";
import { openWorkspace } from "../src/host/workspace.ts";
import { readEvidence } from "../src/judge/grade/evidence.ts";
import { probeValues } from "../src/judge/verify/expected-probes.ts";
import { chooseConfig } from "../src/kernel/build/config.ts";
import { storedKernel } from "../src/kernel/build/store.ts";
import { findToolchain } from "../src/kernel/build/toolchain.ts";
import { openBzImage } from "../src/kernel/bzimage.ts";
import { SCHED_STF } from "../src/spec/abi.ts";
import type { Row } from "./row.ts";

const [SCHED_NORMAL, SCHED_FIFO, SCHED_DEADLINE] = [0, 1, 6];

export async function switchRows(scratch: string): Promise<Row[]> {
  const work = openWorkspace({
    folder: process.env.STF_WORK || join(scratch, "work"),
    journal: new Journal(process.stderr),
  });
  const chosen = await chooseKernel({ kernel: "6.1" }, work);
  const { guest, built } = await buildGuest(chosen, {}, work);
  const { kernel } = chosen.selection;
  const config = { ...chooseConfig(kernel, "fast", undefined, {}), name: "unpatched" };
  const toolchain = await findToolchain(chosen.selection, {}, work);
  const stock = await storedKernel({ kernel, tree: built.tree, changes: new Map(), config, toolchain }, work);

  const guestWith = async (policy: string, cpus: number): Promise<Guest> => {
    const order = await chooseKernel({ kernel: "6.1", policy }, work);
    return { ...(await buildGuest(order, { cpus }, work)).guest, cpus };
  };

  const unpatched = await instructions({ ...guest, bzImage: openBzImage(stock.bzImage) }, SCHED_NORMAL);
  const ordinary = await instructions(guest, SCHED_NORMAL);
  const fifo = await instructions(guest, SCHED_FIFO);
  const two = await instructions(guest, SCHED_STF);
  const thousand = await instructions(guest, SCHED_STF, 998);
  const moving = await guestWith("ltf", 1);
  const movingTen = await instructions(moving, SCHED_STF, 8);
  const movingThousand = await instructions(moving, SCHED_STF, 998, 500);
  const smp = await guestWith("stf", 2);
  const [global, deadline] = [await instructions(smp, SCHED_STF), await instructions(smp, SCHED_DEADLINE)];
  const row = (measure: string, ours: number, baseline: number, against: string, most?: number): Row => {
    return { measure: `Instructions a switch, ${measure}`, unit: "", ours, baseline, against, most };
  };
  return [
    row("2 STF tasks", two, ordinary, "CFS in the same guest", 1),
    row("2 STF tasks", two, fifo, "SCHED_FIFO in the same guest", 1.03),
    row("2 STF tasks on 2 CPUs", global, deadline, "SCHED_DEADLINE in the same guest", 1),
    row("1,000 queued", thousand, two, "2 STF tasks", 1.3),
    row("a moving score, 10 runnable", movingTen, two, "2 STF tasks"),
    row("a moving score, 1,000 runnable", movingThousand, movingTen, "10 runnable"),
    row("ordinary tasks", ordinary, unpatched, "the unpatched kernel", 1.01),
  ];
}

async function instructions(guest: Guest, policy: number, queued = 0, rounds = 20_000): Promise<number> {
  const files = new Map([["stf/pingpong", await guestProgram("pingpong", guest.abi, guest.work)]]);
  const argv = ["/stf/pingpong", ...[guest.calls.set, guest.calls.get, policy, queued, rounds].map(String)];
  const job = { kind: "program", name: "pingpong", argv, uid: 0, limitMs: 60_000, quiet: true } as const;
  const [text = ""] = await runJobs({ ...guest, files, memoryMiB: 200 }, [job]);
  const [microseconds, switches, waited] = probeValues(readEvidence(job, text).record.output, "pingpong")[0] ?? [];
  if (!microseconds || !switches || waited !== queued) throw new Error(`pingpong did not run as planned:\n${text}`);
  return (microseconds * 1000) / switches;
}
