import type { GuestMachine } from "../../kernel/description.ts";
import { EXIT_PORT, RECORD_PORT } from "../../spec/abi.ts";
import { gdbServerArgs } from "./gdb.ts";
import type { Image } from "./image.ts";

/** One start of QEMU. It runs in a folder that holds `initramfs`, and writes `record` there. */
export interface Boot {
  bzImage: string;
  machine: GuestMachine;
  image?: Image | undefined;
  cpus: number;
  memoryMiB: number;
  logKiB: number;
  /** Absent: the guest runs in real time. */
  shift: number | undefined;
  /** The machine is QEMU's default one, as the course starts it, but for the network. */
  asCourse?: boolean;
  /** The console is a person's terminal, with QEMU's Ctrl-A keys. */
  interactive?: boolean;
  /** The kernel's vmlinux. With it a crash or a hang is located. */
  symbols?: string;
  /** The guest starts halted, under gdb. That needs `symbols`. */
  gdb?: boolean;
  /** A core of the host that no other guest uses. */
  core?: number;
}

/**
 * A kernel that is told its TSC's speed measures it all the same, by reading the PIT's third counter a million times.
 * With another device on that counter's port it gives up at once.
 */
const HIDE_SPARE_TIMER = ["-chardev", "null,id=spare", "-device", "isa-debugcon,iobase=0x42,chardev=spare"];

export function qemuArgs(boot: Boot): string[] {
  const { bzImage, machine, image, cpus, memoryMiB, logKiB, shift, asCourse, interactive, symbols, gdb = false } = boot;
  const virtual = shift !== undefined;
  const bare = machine.bare && virtual && cpus === 1;
  const commandLine = [
    ...["console=ttyS0", "quiet", "oops=panic", "norandmaps", `log_buf_len=${logKiB}K`, "printk.time=0"],
    // A panic that comes before the console then ends QEMU, and is not taken for a hang.
    "panic=1",
    ...machine.commandLine,
    ...(virtual ? machine.virtualTime : []),
    ...(bare ? ["nolapic", "io_delay=none"] : []),
    ...((virtual && cpus > 1 && machine.severalCpus) || []),
    ...(symbols ? ["nokaslr"] : []),
    // Without ticks, an idle guest would jump straight to the disk's time-outs.
    ...(virtual && image ? ["nohz=off"] : []),
  ];
  return [
    ...(asCourse
      ? ["-nic", "none", "-monitor", "none"]
      : ["-nodefaults", "-no-user-config", "-accel", "tcg", "-seed", "1"]),
    ...["-no-reboot", "-display", "none"],
    // A kernel without ACPI finds only the first core of each socket.
    ...["-m", String(memoryMiB), "-smp", `${cpus},sockets=${cpus}`],
    ...(bare ? ["-cpu", "qemu32,apic=off", ...(image ? [] : ["-bios", "qboot.rom"])] : []),
    // Time is the count of instructions, and skips ahead when the guest idles: the host's load has no say.
    ...(virtual ? ["-icount", `shift=${shift},sleep=off`, "-rtc", "clock=vm,base=2022-12-21"] : []),
    ...["-chardev", "file,id=record,path=record", "-device", `isa-debugcon,iobase=${RECORD_PORT},chardev=record`],
    ...(bare && !image ? HIDE_SPARE_TIMER : []),
    ...["-device", `isa-debug-exit,iobase=${EXIT_PORT}`],
    ...["-chardev", `stdio,id=console,signal=off,mux=${interactive ? "on" : "off"}`, "-serial", "chardev:console"],
    ...(image
      ? [
          "-drive",
          `file.filename=${image.path.replaceAll(",", ",,")},file.locking=off,driver=${image.format},if=ide,snapshot=on`,
        ]
      : []),
    ...(symbols ? gdbServerArgs(gdb) : []),
    ...["-kernel", bzImage, "-initrd", "initramfs", "-append", commandLine.join(" ")],
  ];
}
