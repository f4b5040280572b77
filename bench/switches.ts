// What a switch costs the guest, in instructions: at icount shift 0, one takes exactly 1 ns.
import { join } from "node:path";
import { buildKernel } from "../src/build/build.ts";
import { chooseConfig } from "../src/build/config.ts";
import { readEvidence } from "../src/grade/evidence.ts";
import { findToolchain } from "../src/pipeline/kernel.ts";
import { resolveOptions } from "../src/pipeline/options.ts";
import { prepare } from "../src/pipeline/prepare.ts";
import { buildTarget } from "../src/pipeline/target.ts";
import { openBzImage } from "../src/run/bzimage.ts";
import { guestProgram } from "../src/run/programs.ts";
import { runJobs, type Session } from "../src/run/session.ts";
import { probeValues } from "../src/verify/probes.ts";
import type { Row } from "./row.ts";

export async function switchRows(scratch: string): Promise<Row[]> {
  const options = await resolveOptions({ kernel: "6.1", work: process.env.STF_WORK || join(scratch, "work") }, scratch);
  const prepared = await prepare(options);
  const { session, built } = await buildTarget(prepared, options, {});
  const config = { ...chooseConfig("6.1", "fast", undefined, {}), name: "unpatched" };
  const toolchain = await findToolchain(prepared, options);
  const stock = await buildKernel({
    ...options,
    version: "6.1",
    tree: built.tree,
    changes: new Map(),
    config,
    toolchain,
  });

  const unpatched = await instructions({ ...session, bzImage: openBzImage(stock.bzImage) }, false, 0);
  const ordinary = await instructions(session, false, 0);
  const two = await instructions(session, true, 0);
  const thousand = await instructions(session, true, 998);
  const row = (measure: string, ours: number, baseline: number, against: string, most: number): Row => {
    return { measure: `Instructions a switch, ${measure}`, unit: "", ours, baseline, against, most };
  };
  return [
    row("2 STF tasks", two, ordinary, "CFS in the same guest", 1),
    row("1,000 queued", thousand, two, "2 STF tasks", 1.3),
    row("ordinary tasks", ordinary, unpatched, "the unpatched kernel", 1.01),
  ];
}

async function instructions(session: Session, underPolicy: boolean, queued: number): Promise<number> {
  const files = new Map([["stf/pingpong", await guestProgram("pingpong", session.abi, session.work)]]);
  const argv = ["/stf/pingpong", ...[session.calls.set, session.calls.get, Number(underPolicy), queued].map(String)];
  const [text = ""] = await runJobs({ ...session, files, memoryMiB: 200 }, [
    { kind: "program", name: "pingpong", argv, uid: 0, limitMs: 60_000, quiet: true },
  ]);
  const [microseconds, switches, waited] = probeValues(readEvidence(text).record.output, "pingpong")[0] ?? [];
  if (!microseconds || !switches || waited !== queued) throw new Error(`pingpong did not run as planned:\n${text}`);
  return (microseconds * 1000) / switches;
}
