import { appendFileSync, cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { guestPackages } from "../../src/host/guest-packages.ts";
import { locate } from "../../src/host/tools.ts";
import { tempFolder } from "../support/cli.js";
import { workspace } from "../support/workspace.js";

/** A stand-in for the course's image: ext2 on the whole disk, with BusyBox and any other i386 packages. `edit` ends its unistd.h. */
export async function standInDisk(path, packages = [], edit = "") {
  const root = tempFolder();
  if (packages.length > 0) await execa("cp", ["-a", `${await guestPackages(packages, workspace())}/.`, root]);
  mkdirSync(join(root, "bin"), { recursive: true });
  cpSync(join(await guestPackages(["busybox-static"], workspace()), "bin/busybox"), join(root, "bin/busybox"));
  for (const name of ["sh", "rm", "sed", "cat", "grep", "dmesg", "tar", "mknod"])
    symlinkSync("busybox", join(root, "bin", name));
  if (edit) appendFileSync(join(root, "usr/include/unistd.h"), edit);
  await execa("chmod", ["755", root]);
  await execa(locate("mke2fs"), ["-q", "-t", "ext2", "-d", root, path, packages.length > 0 ? "128M" : "16M"]);
  return path;
}
