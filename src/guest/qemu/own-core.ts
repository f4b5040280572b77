// Giving a guest one of the host's cores, when there is a guest for each.
import { spawn } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import { readIfPresent } from "../../host/files.ts";

const NICER = 10;
const NICEST = 19;

/** The cores in the text of a /proc/PID/status that the process may use. By default that is this process. */
export function allowedCores(status = readIfPresent("/proc/self/status")?.toString() ?? ""): number[] {
  const list = /^Cpus_allowed_list:\s*(\S+)/m.exec(status)?.[1];
  return (list?.split(",") ?? []).flatMap((range) => {
    const [first = 0, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

/** A core for each of this many guests. With one to spare they get none, as the host then knows better where they should run. */
export function coresFor(guests: number): (number | undefined)[] {
  const cores = allowedCores();
  return cores.length === guests ? cores : Array.from({ length: guests }, () => undefined);
}

/**
 * In virtual time, QEMU wakes its main thread twice for each of the guest's timer interrupts, though that thread has
 * work only when the guest idles. On the guest's own core and at a lower priority, it mostly waits until then.
 * QEMU's other threads must have started, or they would inherit the priority. Where the host refuses, only time is lost.
 */
export function keepToCore(pid: number, core: number): void {
  const args = ["--all-tasks", "--pid", "--cpu-list", String(core), String(pid)];
  spawn("taskset", args, { stdio: "ignore" })
    .once("error", () => {})
    .once("exit", (status) => {
      try {
        if (status === 0) setPriority(pid, Math.min(NICEST, getPriority(pid) + NICER));
      } catch {
        // QEMU has ended already.
      }
    });
}
