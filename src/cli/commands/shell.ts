import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Options, tell } from "../../pipeline/options.ts";
import { openTarget } from "../../pipeline/target.ts";
import type { ProgramJob } from "../../run/job.ts";
import { bootInteractive } from "../../run/qemu.ts";
import { prepareBoot } from "../../run/session.ts";
import { demoPrograms } from "../../run/user-programs.ts";
import { INT_MAX } from "../../scenario/scenario.ts";
import { guestPackages } from "../../setup/guest-packages.ts";
import { ensureTools } from "../../setup/install.ts";
import { CheckError } from "../../support/errors.ts";
import { readShipped } from "../../support/package.ts";

export default async function shell(_: string[], options: Options): Promise<boolean> {
  const { session } = await openTarget(options);
  await ensureTools(["qemu-system-i386"]);
  const { files } = await demoPrograms(session.calls, session.image !== undefined, options.work);
  files.set("stf/shell.sh", Buffer.from(readShipped("templates/user/shell.sh")));
  if (!session.image) {
    files.set("stf/busybox", readFileSync(join(await guestPackages(["busybox-static"], options.work), "bin/busybox")));
    files.set("bin/sh", { link: "/stf/busybox" });
  }
  const job: ProgramJob = {
    kind: "program",
    name: "shell",
    argv: ["/bin/sh", "/stf/shell.sh"],
    uid: 0,
    limitMs: INT_MAX,
    interactive: true,
  };
  tell(options, "Booting in real time. If the guest stops answering, Ctrl-A then X ends it.");
  const { boot, initramfs } = await prepareBoot({ ...session, files, realTime: true, memoryMiB: 128 }, [job]);
  const record = await bootInteractive({ ...boot, interactive: true }, initramfs, options.work);
  const problem =
    /^guest: error (.*)/m.exec(record)?.[1] ??
    (record.includes("guest: begin") ? undefined : "the kernel did not start it");
  if (problem) throw new CheckError(`there is no shell: ${problem}`, 'Run "stf test" with the same flags to see more.');
  return true;
}
