// The guest's own programs, which need no libc: the runner, the probes and so on.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cachedFolder, cacheKey, filesBelow, writeWhole } from "../../host/files.ts";
import { ensureTools } from "../../host/install.ts";
import { shipped } from "../../host/package.ts";
import { run } from "../../host/process.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { AbiHeaders } from "../../policy/compile/abi.ts";
import { hostCompiler } from "./compiler.ts";

export type GuestProgram = "runner" | "caller" | "probe" | "stress" | "pingpong";

const FLAGS = [
  ...["-m32", "-march=i686", "-std=gnu89", "-Os", "-Wall", "-ffreestanding", "-fno-pie", "-fno-stack-protector"],
  ...["-fno-asynchronous-unwind-tables", "-nostdlib", "-static", "-s", "-Wl,--build-id=none"],
];

export async function guestProgram(name: GuestProgram, abi: AbiHeaders, work: Workspace): Promise<Buffer> {
  const home = shipped("templates/guest");
  const sources = filesBelow(home, (folder) => folder === name).map((file) => join(home, file));
  const key = cacheKey(...FLAGS, abi.guest, ...sources.map((file) => readFileSync(file)));
  const folder = await cachedFolder(join(work.folder, "guest", `${name}-${key}`), async (cwd) => {
    await ensureTools(["gcc", "ld"], work);
    writeWhole(join(cwd, "stf_abi.h"), abi.guest);
    const { gcc, major, env } = await hostCompiler();
    const modern = [...(major >= 6 ? ["-no-pie"] : []), ...(major >= 8 ? ["-fcf-protection=none"] : [])];
    const units = sources.filter((file) => !file.endsWith(".h"));
    await run(`build the guest's ${name}`, gcc, [...FLAGS, ...modern, "-I.", ...units, "-o", name], { cwd, env });
  });
  return readFileSync(join(folder, name));
}
