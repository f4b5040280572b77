import { join } from "node:path";
import { namesIn, readIfPresent, statOf } from "../../host/files.ts";
import { applyEdit, type Readings } from "./apply-edit.ts";
import type { Edit, EditResult } from "./edit.ts";

/** A new or changed file. Texts are Latin-1, so that every byte comes back as it was. */
export interface Change {
  before: string | undefined;
  after: string;
}

export type Changes = Map<string, Change>;

/** Changes to a kernel tree, held in memory. The tree itself is only read. */
export class Draft {
  readonly results: EditResult[] = [];
  /** What was done to the user's own work, in words. */
  readonly replaced: string[] = [];
  /** What is left of it that may not work as they expect. */
  readonly warnings: string[] = [];
  /** Each file that the patch is about, whether or not the tree has it so already. */
  readonly written = new Map<string, string>();
  private readonly originals = new Map<string, string | undefined>();
  private readonly readings: Readings = new Map();

  constructor(private readonly root: string) {}

  read(file: string): string | undefined {
    return this.written.get(file) ?? this.original(file);
  }

  write(file: string, text: string): void {
    this.written.set(file, text);
  }

  /** The files directly in a folder whose names end so. */
  list(folder: string, ending: string): string[] {
    return namesIn(join(this.root, folder))
      .filter((name) => name.endsWith(ending))
      .map((name) => join(folder, name));
  }

  /** The folders directly in a folder. */
  folders(folder: string): string[] {
    return this.list(folder, "").filter((path) => statOf(join(this.root, path))?.isDirectory());
  }

  apply(edit: Edit): void {
    const before = this.read(edit.file);
    const { status, text } =
      before === undefined ? ({ status: "missing-file", text: "" } as const) : applyEdit(before, edit, this.readings);
    this.results.push({ file: edit.file, status, why: edit.why, anchor: edit.anchor.trim() });
    if (status === "ok") this.write(edit.file, text);
  }

  /** What differs from the tree, by path. */
  changes(): Changes {
    const all = [...this.written].map(([file, after]): [string, Change] => [
      file,
      { before: this.original(file), after },
    ]);
    return new Map(all.filter(([, { before, after }]) => before !== after).sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  private original(file: string): string | undefined {
    if (!this.originals.has(file)) this.originals.set(file, readIfPresent(join(this.root, file))?.toString("latin1"));
    return this.originals.get(file);
  }
}

export function bytesOf(text: string): Buffer {
  return Buffer.from(text, "latin1");
}
