// Writes the CSV and the pages. On Windows, and in a folder shared with it, a file that is open cannot be replaced.
import { readFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { UserError } from "../../host/errors.ts";
import { type Bytes, cacheKey, readIfPresent, remove, statOf, writeWhole } from "../../host/files.ts";
import { printable, someOf } from "../../host/words.ts";
import type { Workspace } from "../../host/workspace.ts";

const HELD = ["EBUSY", "EPERM", "EACCES", "ETXTBSY"];
/** A virus scanner or an indexer lets go of a file soon. */
const LAST_WAITS_MS = [0, 200, 800];

/** Whether the step could be done. It cannot while another program holds its file. */
export function unlessHeld(step: () => void): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (HELD.includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/** Refuses a slip such as "stf grade --csv a/bzImage b/bzImage". */
export function checkCsvPlace(csv: string): void {
  let isOther = statOf(csv)?.isDirectory();
  const isRead = unlessHeld(() => {
    isOther ||= readIfPresent(csv)?.includes(0);
  });
  if (isOther || (!isRead && !/\.csv$/i.test(csv)))
    throw new UserError(`--csv would replace ${csv}, which is no CSV file`, "Put --csv last, or give it a file name.");
}

/** A file that cannot be written for now is kept in the work folder, and tried again. */
export class Outputs {
  /** Where each such file is kept. */
  private readonly waiting = new Map<string, string>();

  constructor(
    private readonly out: string,
    private readonly work: Workspace,
  ) {}

  write(path: string, data: Bytes): void {
    if (this.tryWriting(path, data)) return;
    const within = relative(this.out, path);
    const kept = within.startsWith("..") ? this.keptAt(path, basename(path)) : this.keptAt(this.out, within);
    writeWhole(kept, data);
    if (!this.waiting.has(path))
      this.work.journal.note(
        printable(`  ${path} cannot be written for now, and will be tried again. It is kept as ${kept}`),
      );
    this.waiting.set(path, kept);
  }

  isWaiting(path: string): boolean {
    return this.waiting.has(path);
  }

  /** Whether every file is now in its place. */
  async finish(): Promise<boolean> {
    for (const wait of LAST_WAITS_MS) {
      if (this.waiting.size > 0) await setTimeout(wait);
      for (const [path, kept] of this.waiting) this.tryWriting(path, readFileSync(kept));
    }
    return this.waiting.size === 0;
  }

  failure(): UserError | undefined {
    if (this.waiting.size === 0) return undefined;
    // The CSV comes first.
    const files = [...this.waiting].sort(([a], [b]) => Number(a.endsWith(".html")) - Number(b.endsWith(".html")));
    const [paths, kept] = [files.map(([path]) => path), files.map(([, copy]) => copy)];
    return new UserError(
      `${someOf(paths, 3)} could not be written: another program has it open, or permission is denied`,
      `No mark is lost: see ${someOf(kept, 3)}. Or close the file and run the same command again.`,
    );
  }

  private keptAt(place: string, name: string): string {
    return join(this.work.folder, "runs", `kept-${cacheKey(resolve(place))}`, name);
  }

  private tryWriting(path: string, data: Bytes): boolean {
    if (!unlessHeld(() => writeWhole(path, data))) return false;
    const kept = this.waiting.get(path);
    if (kept) remove(kept);
    this.waiting.delete(path);
    return true;
  }
}
