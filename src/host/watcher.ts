// Tells when files have changed. What a folder holds is the truth, and the system's events only say where to look first.
// So it does not matter how an editor saves, and a disk that sends no events, such as a network's, is merely slower.
// One watch serves a whole folder: a library that takes one for each file runs out of them in a kernel's tree.
import { type FSWatcher, readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { orNothing } from "./errors.ts";
import { statOf } from "./files.ts";

/** Some files of a folder. Neither need exist. */
export interface Followed {
  /** Tells it from the others. */
  id: string;
  folder: string;
  /** Picks from the names of all that the folder holds. */
  files(names: string[]): string[];
  /** What to follow in one of its folders, if anything. */
  below?(name: string): Followed | undefined;
}

interface Watched {
  followed: Followed;
  /** The id of the one that was asked for. */
  top: string;
  stamps: Map<string, string>;
  events?: FSWatcher;
}

/** A save has ended when nothing has changed for this long. */
const QUIET_MS = 25;
/** Without events, the folders are read in turn for TURN_MS in each POLL_MS. */
const [POLL_MS, TURN_MS] = [250, 4];

export class Watcher {
  private readonly entries = new Map<string, Watched>();
  private readonly suspects = new Set<Watched>();
  private turns = this.entries.values();
  private tops: string[] = [];
  private wake = (): void => {};

  /** Follows these from now on, and no others. A change to one that was followed already is not forgotten. */
  follow(all: Followed[]): void {
    this.tops = all.map(({ id }) => id);
    for (const entry of this.entries.values()) if (!this.tops.includes(entry.top)) this.drop(entry);
    for (const followed of all) this.add(followed, followed.id);
  }

  /** Waits until files differ from when it last returned, and have come to rest. Returns their paths. */
  async changes(): Promise<string[]> {
    const changed = new Set<string>();
    let more = this.poll();
    for (; more.length === 0; more = this.poll()) await this.nextEvent();
    for (; more.length > 0; more = this.poll()) {
      for (const path of more) changed.add(path);
      await sleep(QUIET_MS);
    }
    return [...changed].sort();
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private poll(): string[] {
    const due = new Set([...this.suspects, ...this.tops.flatMap((id) => this.entries.get(id) ?? [])]);
    this.suspects.clear();
    const changed = [...due].flatMap((entry) => this.read(entry));
    for (const end = performance.now() + TURN_MS; performance.now() < end; ) {
      const { value: entry } = this.turns.next();
      if (!entry) {
        this.turns = this.entries.values();
        break;
      }
      if (!due.has(entry)) changed.push(...this.read(entry));
    }
    return changed;
  }

  private add(followed: Followed, top: string): string[] {
    if (this.entries.has(followed.id)) return [];
    const entry = { followed, top, stamps: new Map() };
    this.entries.set(followed.id, entry);
    return this.read(entry);
  }

  private drop(entry: Watched): void {
    entry.events?.close();
    this.entries.delete(entry.followed.id);
    this.suspects.delete(entry);
  }

  /** The paths that have changed since the entry was last read, with those in its new folders. */
  private read(entry: Watched): string[] {
    const { followed, top, stamps: before } = entry;
    const { folder } = followed;
    this.listen(entry);
    // A folder may be missing or unreadable.
    const held = orNothing(() => readdirSync(folder, { withFileTypes: true }));
    const now = new Map<string, string>();
    for (const name of followed.files(held?.map((each) => each.name) ?? [])) {
      const stats = statOf(join(folder, name));
      if (stats?.isFile()) now.set(name, [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join());
    }
    entry.stamps = now;
    if (!held && followed.id !== top) this.drop(entry);
    const names = [...new Set([...before.keys(), ...now.keys()])].filter((name) => before.get(name) !== now.get(name));
    const below = (held ?? []).flatMap((each) => (each.isDirectory() && followed.below?.(each.name)) || []);
    return [...names.map((name) => join(folder, name)), ...below.flatMap((each) => this.add(each, top))];
  }

  private listen(entry: Watched): void {
    const stop = (): void => {
      entry.events?.close();
      entry.events = undefined;
    };
    const { folder } = entry.followed;
    // The system may have no watch left to give.
    entry.events ??= orNothing(() =>
      watch(folder, { persistent: false }, (_, name) => {
        // The folder itself has gone or moved, and another may take its place.
        if (folder.endsWith(`/${name}`)) stop();
        this.suspects.add(entry);
        this.wake();
      }).on("error", stop),
    );
  }
}
