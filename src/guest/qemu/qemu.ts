import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, statOf, withScratch } from "../../host/files.ts";
import { failure, statFieldsOf, tethered } from "../../host/process.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Stop } from "../../judge/log/saved-run.ts";
import { culpritFrame, describeFrame, type Frame } from "../../spec/frame.ts";
import { type Boot, qemuArgs } from "./args.ts";
import { crashFrames } from "./crash.ts";
import { attachScript, debugGuest, stackOfGuest } from "./gdb.ts";
import { keepToCore } from "./own-core.ts";
import { MAX_RECORD, unpackRecord } from "./record.ts";

const TAIL_LINES = 25;
const MAX_CONSOLE = 1 << 20;
const WATCH_MS = 50;

export interface Booted {
  record: string;
  /** Why the guest did not get to the end of its plan, if it did not. */
  stop: Stop | undefined;
  /** It ran in real time. */
  untimed: boolean;
}

/** How many seconds the guest may go without adding to its record: before its first line, and after. */
export interface Patience {
  boot: number;
  job: number;
  /** The same two in seconds of QEMU's own CPU time, on which the host's load has no bearing. */
  stall?: { boot: number; job?: number };
}

/** Boots and waits. QEMU is started without execa, whose loading would be a tenth of a cached run. */
export async function bootGuest(boot: Boot, initramfs: Buffer, patience: Patience, work: Workspace): Promise<Booted> {
  return withScratch(work.folder, async (cwd) => {
    const qemu = start(boot, initramfs, cwd, "pipe");
    const recordPath = join(cwd, "record");
    let [screen, complaints, size, grew] = ["", "", 0, performance.now()];
    let ended: Pick<Stop, "status" | "cause"> | undefined;
    let hungAt: Frame[] = [];
    let cpuAtGrowth = 0;
    let isDebugged = Boolean(boot.gdb && boot.symbols);
    const debugged = (async (): Promise<void> => {
      if (boot.gdb && boot.symbols) await debugGuest(boot.symbols, cwd, qemu);
      [isDebugged, grew] = [false, performance.now()];
    })();
    const end = async (status: Stop["status"], cause: string): Promise<void> => {
      if (ended) return;
      ended = { status, cause };
      // After a panic the user may still want to look around.
      await debugged;
      if (status === "timed-out" && boot.symbols) hungAt = await stackOfGuest(boot.symbols, cwd);
      // A moment more, for the rest of a panic's message.
      setTimeout(() => qemu.kill("SIGKILL"), status === "crashed" ? 300 : 0).unref();
    };
    qemu.stdout?.setEncoding("utf8").on("data", (text: string) => {
      screen = (screen + text).slice(-MAX_CONSOLE);
      const panic = /(Kernel panic|This kernel requires an x86-64 CPU)[^\r\n]*(?=[\r\n])/.exec(
        screen.slice(-text.length - 500),
      )?.[0];
      if (panic) end("crashed", panic);
    });
    qemu.stderr?.setEncoding("utf8").on("data", (text: string) => {
      complaints += text;
    });
    // QEMU's main thread must be prompt for a disk, and for timers in real time.
    const core = boot.image || boot.shift === undefined ? undefined : boot.core;
    const watchdog = setInterval(() => {
      const now = statOf(recordPath)?.size ?? 0;
      const cpu = patience.stall ? cpuSecondsOf(qemu) : 0;
      if (now > 0 && size === 0 && qemu.pid && core !== undefined) keepToCore(qemu.pid, core);
      if (now !== size) [size, grew, cpuAtGrowth] = [now, performance.now(), cpu];
      const [phase, hangs] = size === 0 ? (["boot", "hangs at boot"] as const) : (["job", "hangs"] as const);
      if (!isDebugged && cpu - cpuAtGrowth > (patience.stall?.[phase] ?? Infinity))
        end("timed-out", `the guest ${hangs}: the CPU is busy, and no task gets to run`);
      if (size > MAX_RECORD) end("crashed", "the guest floods its log");
      if (!isDebugged && performance.now() - grew > patience[phase] * 1000)
        end("timed-out", `the guest ${hangs}: it has sent nothing for ${patience[phase]} s`);
    }, WATCH_MS);
    const [, signal] = await once(qemu, "close").finally(() => clearInterval(watchdog));
    await debugged;

    const record = recordIn(cwd);
    const untimed = boot.shift === undefined;
    if (record.endsWith("guest: done\n")) return { record, stop: undefined, untimed };
    work.journal.bugReport.attach("QEMU", `qemu-system-i386 ${qemuArgs(boot).join(" ")}\n${complaints}\n${screen}`);
    if (!ended && !signal && !record && !screen && complaints)
      throw failure("start QEMU", complaints, "Check the kernel and the image that it names.");
    const gaveUp = /^guest: error (.*)/m.exec(record)?.[1];
    const cause = signal
      ? `QEMU was ended by ${signal}`
      : gaveUp
        ? `the guest's runner gave up: ${gaveUp}`
        : "the machine reset or powered off";
    const consoleTail = screen.split(/\r*\n/).filter(Boolean).slice(-TAIL_LINES);
    const crashedAt = boot.symbols ? await crashFrames(boot.symbols, screen) : [];
    const stop: Stop = { ...(ended ?? { status: "crashed", cause }), consoleTail };
    return { record, stop: located(stop, crashedAt.length > 0 ? crashedAt : hungAt), untimed };
  });
}

function recordIn(cwd: string): string {
  return unpackRecord(readIfPresent(join(cwd, "record")) ?? Buffer.alloc(0));
}

/** User and system time, which /proc counts in hundredths of a second. */
function cpuSecondsOf({ pid }: ChildProcess): number {
  const [user = 0, system = 0] = statFieldsOf(pid).slice(11);
  return (user + system) / 100;
}

function located(stop: Stop, where: Frame[]): Stop {
  const frame = culpritFrame(where);
  return frame ? { ...stop, cause: `${stop.cause}, in ${describeFrame(frame)}`, where } : stop;
}

/** Boots with the user's terminal as the console. Returns the guest's record. */
export async function bootInteractive(boot: Boot, initramfs: Buffer, work: Workspace): Promise<string> {
  return withScratch(work.folder, async (cwd) => {
    if (boot.gdb && boot.symbols)
      work.journal.tell(
        `The guest is halted, and its console has this terminal. In another, attach gdb with:\n  ${attachScript(boot.symbols, cwd)}`,
      );
    await once(start(boot, initramfs, cwd, "inherit"), "close");
    return recordIn(cwd);
  });
}

function start(boot: Boot, initramfs: Buffer, cwd: string, streams: "pipe" | "inherit"): ChildProcess {
  writeFileSync(join(cwd, "initramfs"), initramfs);
  // A disk's overlay goes to TMPDIR.
  const env = { ...process.env, TMPDIR: cwd };
  const qemu = spawn(...tethered("qemu-system-i386", qemuArgs(boot)), {
    cwd,
    env,
    // Ctrl-C in gdb must not reach it.
    detached: boot.gdb && streams === "pipe",
    stdio: [streams === "pipe" ? "ignore" : streams, streams, streams],
  });
  const kill = (): boolean => qemu.kill();
  process.once("exit", kill);
  return qemu.once("close", () => process.off("exit", kill));
}
