import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { UserError } from "../../host/errors.ts";
import { remove, statOf } from "../../host/files.ts";
import { attempt, which } from "../../host/process.ts";

/** Old compilers want a library that today's systems have only in a later version. */
const SUCCESSORS: Record<string, string> = { "libmpfr.so.4": "libmpfr.so.6" };
const LIBRARY_FOLDERS = ["/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/lib"];

/**
 * Checks that the programs' shared libraries are there, and links a successor into `folder` for one
 * that is not. Returns what the environment then needs. The compile probe that follows tries it.
 */
export async function provideLibraries(programs: string[], folder: string): Promise<Record<string, string>> {
  const reports = which("ldd") ? await Promise.all(programs.map((program) => attempt("ldd", [program]))) : [];
  const missing = new Set(
    reports.flatMap(({ output }) => [...output.matchAll(/(\S+) => not found/g)].map(([, name = ""]) => name)),
  );
  for (const name of missing) {
    const successor =
      SUCCESSORS[name] && LIBRARY_FOLDERS.map((each) => join(each, SUCCESSORS[name] ?? "")).find(statOf);
    if (!successor) {
      throw new UserError(
        `the compiler needs ${name}, which this system lacks`,
        "Put it on LD_LIBRARY_PATH, or give --toolchain another gcc 4.",
      );
    }
    mkdirSync(folder, { recursive: true });
    if (statOf(join(folder, name))) continue;
    remove(join(folder, name));
    symlinkSync(successor, join(folder, name));
  }
  return missing.size > 0
    ? { LD_LIBRARY_PATH: [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter) }
    : {};
}
