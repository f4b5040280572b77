import { readFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { guestPackages } from "../../host/guest-packages.ts";
import { run } from "../../host/process.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { GuestFiles } from "../qemu/initramfs.ts";

const LIBRARY_FOLDERS = ["lib/i386-linux-gnu", "usr/lib/i386-linux-gnu"];

/** Debian's stress-ng for i386, with only the libraries that it loads: its packages hold far more. */
export async function stressNgFiles(work: Workspace): Promise<GuestFiles> {
  const root = await guestPackages(["stress-ng"], work);
  const files: GuestFiles = new Map();
  const take = async (from: string, to: string): Promise<void> => {
    files.set(to, readFileSync(from));
    const dynamic = await run("read stress-ng's libraries", "readelf", ["-d", from]);
    for (const [, name = ""] of dynamic.matchAll(/\(NEEDED\).*\[(.+)\]/g)) {
      if (!files.has(`lib/${name}`)) await take(findLibrary(root, name), `lib/${name}`);
    }
  };
  await take(join(root, "usr/bin/stress-ng"), "stf/stress-ng");
  // glibc opens this one by name when a thread is cancelled.
  await take(findLibrary(root, "libgcc_s.so.1"), "lib/libgcc_s.so.1");
  return files;
}

function findLibrary(root: string, name: string): string {
  const path = LIBRARY_FOLDERS.map((folder) => join(root, folder, name)).find((each) => statOf(each)?.isFile());
  if (!path) throw new UserError(`stress-ng needs ${name}, which its packages lack`, `Delete ${root} and try again.`);
  return path;
}
