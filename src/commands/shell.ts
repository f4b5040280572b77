import { prepareBoot } from "../guest/jobs/run-jobs.ts";
import { mainDemo } from "../guest/programs/demo-sources.ts";
import { shellTools } from "../guest/programs/shell-tools.ts";
import { demoPrograms } from "../guest/programs/user-programs.ts";
import { bootInteractive } from "../guest/qemu/qemu.ts";
import { CheckError } from "../host/errors.ts";
import { ensureTools } from "../host/install.ts";
import { fillTemplate } from "../host/package.ts";
import type { ProgramJob } from "../spec/job.ts";
import { INT_MAX } from "../spec/parameters.ts";
import type { Invocation } from "./invocation.ts";
import { openGuest } from "./steps/guest.ts";

export default async function shell({ flags, work }: Invocation): Promise<boolean> {
  const guest = await openGuest(flags, work);
  await ensureTools(["qemu-system-i386"], work);
  const { files, jobs } = await demoPrograms(guest);
  files.set("stf/shell.sh", Buffer.from(fillTemplate("user/shell.sh", { demo: mainDemo(jobs) })));
  if (!guest.image) for (const [path, file] of await shellTools(guest.bzImage.kernel, work)) files.set(path, file);
  const job: ProgramJob = {
    kind: "program",
    name: "shell",
    argv: ["/bin/sh", "/stf/shell.sh"],
    uid: 0,
    limitMs: INT_MAX,
    interactive: true,
  };
  work.journal.tell("Booting in real time. If the guest stops answering, Ctrl-A then X ends it.");
  const { boot, initramfs } = await prepareBoot({ ...guest, files, realTime: true, memoryMiB: 128 }, [job]);
  const record = await bootInteractive({ ...boot, interactive: true }, initramfs, work);
  const problem =
    /^guest: error (.*)/m.exec(record)?.[1] ??
    (record.includes("guest: begin") ? undefined : "the kernel did not start it");
  if (problem) throw new CheckError(`there is no shell: ${problem}`, 'Run "stf test" with the same flags to see more.');
  return true;
}
