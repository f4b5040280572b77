// gdb and the guest. QEMU listens on a socket in the boot's own folder, which only this user can enter.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt, tethered } from "../../host/process.ts";
import { shellWord } from "../../host/words.ts";
import { frameOf } from "../../kernel/build/symbols.ts";
import type { Frame } from "../../spec/frame.ts";

/** Relative to the boot's folder, since a socket's path may have only 107 bytes. */
const SOCKET = "gdb.socket";
const ATTACH = ["set auto-load off", "set debuginfod enabled off", `target remote ${SOCKET}`];
const BACKTRACE_SECONDS = 60;

export function gdbServerArgs(halted: boolean): string[] {
  return [
    "-chardev",
    `socket,id=gdb,path=${SOCKET},server=on,wait=off`,
    "-gdb",
    "chardev:gdb",
    ...(halted ? ["-S"] : []),
  ];
}

function gdbArgs(vmlinux: string): string[] {
  return ["-q", ...ATTACH.flatMap((command) => [command.startsWith("set") ? "-iex" : "-ex", command]), vmlinux];
}

/** Stops the guest whose folder is `cwd`, and unwinds its stack. Empty if it is not in the kernel, or there is no gdb. */
export async function stackOfGuest(vmlinux: string, cwd: string): Promise<Frame[]> {
  const commands = ["set width 0", "set print frame-arguments none", "backtrace 24"].flatMap((each) => ["-ex", each]);
  const { output } = await attempt("gdb", ["-nx", "-batch", ...gdbArgs(vmlinux), ...commands], {
    cwd,
    timeout: BACKTRACE_SECONDS * 1000,
  });
  const frames = output.matchAll(/^#\d+ +(?:0x[\da-f]+ in )?(\w+) \(.*\) at (.+):(\d+)$/gm);
  return [...frames].map(([, name = "", path = "", line]) => frameOf(name, path, line));
}

/** Gives the terminal to a gdb that is attached to the halted guest. The guest goes on when gdb is left. */
export async function debugGuest(vmlinux: string, cwd: string, qemu: ChildProcess): Promise<void> {
  const isRunning = (): boolean => qemu.exitCode === null && qemu.signalCode === null;
  while (isRunning() && !existsSync(join(cwd, SOCKET))) await sleep(20);
  if (!isRunning()) return;
  // Ctrl-C is gdb's now: it stops the guest. Standard output may belong to --json.
  const leaveToGdb = (): void => {};
  process.on("SIGINT", leaveToGdb);
  const gdb = spawn(...tethered("gdb", gdbArgs(vmlinux)), { cwd, stdio: ["inherit", 2, 2] });
  await once(gdb, "close").finally(() => process.off("SIGINT", leaveToGdb));
}

/** For a guest whose console has this terminal: writes a script that attaches gdb from another. Returns its command. */
export function attachScript(vmlinux: string, cwd: string): string {
  const path = join(cwd, "attach");
  const command = `cd ${shellWord(cwd)} && exec gdb ${gdbArgs(vmlinux).map(shellWord).join(" ")} "$@"`;
  writeFileSync(path, `#!/bin/sh\n${command}\n`, { mode: 0o700 });
  return shellWord(path);
}
