import { delimiter, dirname } from "node:path";
import { attempt, which } from "../../host/process.ts";

export interface HostCompiler {
  gcc: string;
  major: number;
  /** Puts its own assembler and linker first. */
  env: { PATH: string };
}

/** The gcc for the guest's programs. The course has students put gcc 4.9 first on PATH, so a later one is preferred. */
export async function hostCompiler(): Promise<HostCompiler> {
  const path = process.env.PATH ?? "";
  const found: HostCompiler[] = [];
  for (const gcc of new Set([...path.split(delimiter), "/usr/bin"].flatMap((folder) => which("gcc", folder) ?? []))) {
    const major = Number.parseInt((await attempt(gcc, ["-dumpversion"])).output, 10) || 0;
    found.push({ gcc, major, env: { PATH: [dirname(gcc), path].join(delimiter) } });
    if (major >= 8) break;
  }
  return found.sort((a, b) => b.major - a.major)[0] ?? { gcc: "gcc", major: 0, env: { PATH: path } };
}
