import { release } from "node:os";
import { join } from "node:path";
import { writeWhole } from "./files.ts";
import { packageVersion } from "./package.ts";

const MAX_SECTION = 200_000;

/** One file that says enough for someone else to mend a failed build or boot. */
export class BugReport {
  /** Once this is set, a failure leaves the report there. */
  folder: string | undefined;
  private readonly sections = new Map<string, string>();

  attach(title: string, text: string): void {
    const half = MAX_SECTION / 2;
    this.sections.set(title, text.length > MAX_SECTION ? `${text.slice(0, half)}\n[...]\n${text.slice(-half)}` : text);
  }

  /** Returns the file's path, if one was due and could be written. */
  write(problem: string): string | undefined {
    if (!this.folder) return undefined;
    const host = `stf ${packageVersion()}, Node.js ${process.versions.node}, Linux ${release()} on ${process.arch}`;
    const all = [
      ["problem", problem],
      ["command", `stf ${process.argv.slice(2).join(" ")}\n${host}`],
      ...this.sections,
    ];
    const path = join(this.folder, "bug-report.txt");
    try {
      writeWhole(path, all.map(([title, text]) => `===== ${title} =====\n${text}\n`).join("\n"));
      return path;
    } catch {
      return undefined;
    }
  }
}
