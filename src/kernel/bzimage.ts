import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { sha256, statOf } from "../host/files.ts";
import type { Kernel } from "./description.ts";
import { COURSE_KERNEL, kernelOfRelease } from "./kernels.ts";

export interface BzImage {
  path: string;
  sha256: string;
  /** As `uname -r` will give it. */
  release: string;
  /** It can use several CPUs. */
  smp: boolean;
  /** It is for x86-64, and no guest can run it. */
  is64Bit: boolean;
  /** Where the compressed kernel lies in the file. */
  payloadAt: number;
  /** One that stf does not know is booted as the course's is. */
  kernel: Kernel;
  /** Its vmlinux, if that lies beside it. */
  symbols: string | undefined;
}

export const SYMBOLS = "vmlinux";
const MAX_BYTES = 128 << 20;

/** The first version of the boot protocol whose header has xloadflags. */
const WITH_XLOADFLAGS = 0x20c;
/** mov $MSR_EFER, %ecx; rdmsr; bts $_EFER_LME, %eax; wrmsr. The entry code of a 64-bit kernel turns long mode on so. */
const ENTERS_LONG_MODE = Buffer.from("b9800000c00f320fbae8080f30", "hex");
const ENTRY_CODE_BYTES = 4096;

export const IS_64_BIT = "is a 64-bit kernel (x86-64), and the guest is a 32-bit PC";

export function hasBootHeader(head: Buffer): boolean {
  return head.toString("latin1", 0x202, 0x206) === "HdrS";
}

/** A kernel to boot. A wrong file is named as such, and not booted into a hang. */
export function openBzImage(file: string): BzImage {
  const bzImage = readBzImage(file);
  if (bzImage.is64Bit) throw new UserError(`${file} ${IS_64_BIT}`, 'Build it with "make ARCH=i386 bzImage".');
  return bzImage;
}

/** Reads the boot header of any whole bzImage. */
export function readBzImage(file: string): BzImage {
  const stats = statOf(file);
  if (!stats?.isFile()) throw new UserError(`${file}: there is no such file`, "Give the path of a bzImage.");
  const bytes = stats.size <= MAX_BYTES ? readFileSync(file) : Buffer.alloc(0);
  if (bytes.length < 0x300 || !hasBootHeader(bytes)) {
    throw new UserError(`${file} is not a bzImage`, "Give arch/x86/boot/bzImage of a built kernel.");
  }
  const setupBytes = ((bytes[0x1f1] ?? 0) + 1) * 512;
  if (setupBytes + (bytes.readUInt32LE(0x1f4) - 1) * 16 > bytes.length)
    throw new UserError(`${file} is cut short`, "Copy it again.");
  const versionAt = bytes.readUInt16LE(0x20e) + 0x200;
  const [version = ""] = bytes.toString("latin1", versionAt, versionAt + 400).split("\0");
  const release = /^[!-~]{0,80}/.exec(version)?.[0] ?? "";
  return {
    path: resolve(file),
    sha256: sha256(bytes),
    release,
    smp: / SMP\b/.test(version),
    is64Bit:
      bytes.readUInt16LE(0x206) >= WITH_XLOADFLAGS
        ? (bytes.readUInt16LE(0x236) & 1) === 1
        : bytes.subarray(setupBytes, setupBytes + ENTRY_CODE_BYTES).includes(ENTERS_LONG_MODE),
    payloadAt: setupBytes + bytes.readUInt32LE(0x248),
    kernel: kernelOfRelease(release) ?? COURSE_KERNEL,
    symbols: [resolve(dirname(file), SYMBOLS)].find(statOf),
  };
}
