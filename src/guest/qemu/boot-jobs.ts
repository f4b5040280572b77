// One boot of a batch of jobs, under the first machine settings that suit the kernel.
import type { Workspace } from "../../host/workspace.ts";
import type { BzImage } from "../../kernel/bzimage.ts";
import type { Boot } from "./args.ts";
import { bootWithFallBack, LEAST_MARGINS, type Margins, type Setup } from "./fall-back.ts";
import { withFile } from "./initramfs.ts";
import { type Booted, bootGuest, type Patience } from "./qemu.ts";

/** The part of a Guest that its settings depend on. */
interface Bootable {
  bzImage: BzImage;
  work: Workspace;
  commandLine?: string[];
  timeout?: number | undefined;
}

export interface Attempt {
  boot: Boot;
  initramfs: Buffer;
  patience: Patience;
  margins: Margins;
  tell(text: string): void;
}

/**
 * A scenario's steps end 60 us before their quantum does. Its killed tasks must be dead in 1 ms, which fails once the
 * trial's simpler death takes 400 us. Half of each is allowed. A program's log has only the rules' 1 ms to keep.
 */
export const MARGINS = {
  scenario: { waking: 30_000, dying: 200_000 },
  program: { waking: 150_000 },
  coarse: LEAST_MARGINS,
} satisfies Record<string, Margins>;
/** A kernel that is silent for reasons of its own is not waited for at full length again. */
const RETRY_SECONDS = 60;

/** `untimed`: the guest had to run in real time. */
export async function bootJobs(guest: Bootable, attempt: Attempt): Promise<Booted & { untimed: boolean }> {
  const { boot, initramfs, patience, margins, tell } = attempt;
  const { work, bzImage } = guest;
  // The other settings keep time on one CPU only, and a user at gdb wants one boot.
  if (boot.shift === undefined || boot.cpus > 1 || boot.gdb)
    return {
      ...(await bootGuest(boot, withPace(initramfs, boot.shift), patience, work)),
      untimed: boot.shift === undefined,
    };

  const { setup, ...booted } = await bootWithFallBack({
    identity: [bzImage.sha256, JSON.stringify(bzImage.kernel.machine), `${guest.commandLine} ${Boolean(boot.image)}`],
    shift: boot.shift,
    margins,
    work: work.folder,
    tell,
    boot: (setup, isRetry) => {
      const seconds = isRetry && !guest.timeout ? Math.min(patience.boot, RETRY_SECONDS) : patience.boot;
      // In real time a job takes as long as it lasts, and its pulses come as slowly.
      const slowly = {
        job: guest.timeout ?? 10 * patience.job,
        stall: patience.stall && { boot: patience.stall.boot },
      };
      const waits = setup.shift === undefined ? slowly : patience;
      return bootGuest(
        adapted(boot, setup),
        withPace(initramfs, setup.shift, setup),
        { ...waits, boot: seconds },
        work,
      );
    },
  });
  return { ...booted, untimed: setup.shift === undefined };
}

function adapted(boot: Boot, { step, shift }: Setup): Boot {
  if (step === "fast") return { ...boot, shift };
  // A kernel that is configured for a bare machine has no second clock, and keeps time only by trusting the first.
  const mayTrust = step === "plain" && boot.machine.bare;
  const commandLine = boot.machine.commandLine.filter((word) => mayTrust || !/^(no_timer_check|tsc=)/.test(word));
  const machine = { ...boot.machine, bare: false, commandLine, virtualTime: ["nohz=off"] };
  return { ...boot, machine, shift, asCourse: step === "course" };
}

/** The runner's main.c and clock.c read these files. */
function withPace(initramfs: Buffer, shift: number | undefined, { step, margins }: Partial<Setup> = {}): Buffer {
  if (shift === undefined) return withFile(initramfs, "real-time", Buffer.alloc(0));
  if (!margins) return initramfs;
  const pace = Int32Array.of(shift, margins.waking, margins.dying ?? 0, Number(step === "fast"));
  return withFile(initramfs, "pace", Buffer.from(pace.buffer));
}
