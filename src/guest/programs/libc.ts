// The libc that the host links the guest's programs with: its own glibc, or Debian's musl for i386.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cachedFolder, cacheKey, filesBelow, readIfPresent, writeWhole } from "../../host/files.ts";
import { guestPackages } from "../../host/guest-packages.ts";
import { ensureTools } from "../../host/install.ts";
import { readShipped } from "../../host/package.ts";
import { attempt, type Finished } from "../../host/process.ts";
import { locate } from "../../host/tools.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Kernel } from "../../kernel/description.ts";
import { hostCompiler } from "./compiler.ts";

export interface Libc {
  name: "glibc" | "musl";
  /** gcc's arguments before and after a program's own. */
  before: string[];
  after: string[];
}

/** This machine has no libc for the guest's kernel, and cannot get one. */
export class NoLibcError extends UserError {}

const GLIBC: Libc = { name: "glibc", before: [], after: ["-lm", "-lpthread"] };

/**
 * musl's time_t has 64 bits and the course's has 32, so students print it with %ld. musl still has the functions for
 * 32 bits, and these edits of its headers choose them.
 */
const TIME_32: [header: string, from: RegExp, to: string][] = [
  ["bits/alltypes.h", /(_REDIR_TIME64) 1/, "$1 0"],
  ["bits/alltypes.h", /_Int64 (time_t|suseconds_t);/g, "long $1;"],
  ["bits/stat.h", /\tstruct timespec st_[amc]tim;\n/g, ""],
  ["bits/stat.h", /struct \{[^{}]*\} __st_atim32[^;]*/, "struct timespec st_atim, st_mtim, st_ctim"],
  ["bits/ipcstat.h", /0x102/, "2"],
];

/** A recent kernel gets the host's glibc if that is there or can be installed. */
export async function libcFor({ predatesGlibc }: Pick<Kernel, "predatesGlibc">, work: Workspace): Promise<Libc> {
  await ensureTools(["gcc", "ld"], work);
  const refusal = (error: unknown): UserError => {
    if (error instanceof UserError) return error;
    throw error;
  };
  const noGlibc = predatesGlibc ? undefined : await ensureTools(["32-bit libc"], work).catch(refusal);
  if (!predatesGlibc && locate("32-bit libc")) return GLIBC;
  return musl(work).catch((error: unknown) => {
    const { message, fix } = noGlibc ?? refusal(error);
    throw new NoLibcError(message, noGlibc ? `${fix}\n  Or give --image a disk that has a compiler.` : fix);
  });
}

/** Compiles and links one static program for i386. */
export async function linkProgram({ before, after }: Libc, args: string[], cwd: string): Promise<Finished> {
  const { gcc, major, env } = await hostCompiler();
  // Later ones default to C23, in which "int f();" takes no arguments.
  const dialect = major >= 15 ? ["-std=gnu17"] : [];
  return attempt(gcc, ["-m32", "-static", "-s", "-O1", ...dialect, ...before, ...args, ...after], { cwd, env });
}

/** musl, and what goes with it, without the i386 compiler that its package depends on. */
export function muslPackages(work: Workspace): Promise<string> {
  return guestPackages(["musl-dev", "linux-libc-dev", "mksh"], work, /^libgcc-\d+-dev$/);
}

async function musl(work: Workspace): Promise<Libc> {
  const root = await muslPackages(work);
  const [headers, libraries] = [join(root, "usr/include/i386-linux-musl"), join(root, "usr/lib/i386-linux-musl")];
  const gccs = join(root, "usr/lib/gcc");
  const libgcc = join(gccs, filesBelow(gccs).find((file) => file.endsWith("/libgcc.a")) ?? "");
  const additions = readShipped("templates/user/musl.c");
  const edited = await cachedFolder(
    join(work.folder, "guest", `musl-${cacheKey(root, TIME_32.join(), additions)}`),
    async (to) => {
      writeWhole(join(to, "additions.c"), additions);
      for (const [header, from, replacement] of TIME_32) {
        const text = readIfPresent(join(to, header)) ?? readFileSync(join(headers, header));
        if (text.toString().search(from) < 0)
          throw new UserError(
            `this musl's ${header} is not as stf knows it`,
            "Give --image a disk that has a compiler.",
          );
        writeWhole(join(to, header), text.toString().replace(from, replacement));
      }
    },
  );
  const includes = [edited, headers, join(root, "usr/include/i386-linux-gnu"), join(root, "usr/include")];
  return {
    name: "musl",
    before: [
      ...["-march=i686", "-fno-pie", "-fno-stack-protector", "-nostdinc", "-nostdlib"],
      ...includes.flatMap((folder) => ["-isystem", folder]),
      // The compiler's own headers.
      ...["-iwithprefix", "include", join(libraries, "crt1.o"), join(libraries, "crti.o")],
    ],
    after: [
      join(edited, "additions.c"),
      ...["-Wl,--start-group", join(libraries, "libc.a"), libgcc, join(dirname(libgcc), "libgcc_eh.a")],
      ...["-Wl,--end-group", join(libraries, "crtn.o")],
    ],
  };
}
