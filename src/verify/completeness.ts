import type { KernelLine } from "../log/kernel-line.ts";

/**
 * Notices lost lines. The kernel numbers them, opens with its settings when the first task joins,
 * and closes when none is left.
 */
export class Completeness {
  /** Why the log is incomplete, from the first sign of it. */
  problem: string | undefined;
  private open = false;
  private openedAt = 0;
  private last: { number: number; at: number } | undefined;

  /** Returns whether the line is new and all before it are here. */
  admit(line: KernelLine): boolean {
    if (this.problem) return false;
    if (line.type === "lost") return this.lose(line.why);
    const { last } = this;
    if (last && line.number > last.number + 1) {
      const [from, to] = [last.number + 1, line.number - 1];
      return this.lose(from === to ? `line #${from} is missing` : `lines #${from} to #${to} are missing`);
    }
    // A lower number is a line that console and dmesg both show, or else the start of another boot or dump.
    const restarts = line.type === "settings" && !this.open;
    if (last && line.number <= last.number && !restarts) {
      const isEcho =
        line.at <= last.at && (line.type !== "settings" || line.number === last.number || line.at === this.openedAt);
      return isEcho ? false : this.lose(`the log breaks off after line #${last.number}`);
    }
    if (!this.open && !restarts) return this.lose(`the lines before #${line.number} are missing`);
    if (restarts) this.openedAt = line.at;
    this.open = line.type !== "empty";
    this.last = line;
    return true;
  }

  finish(): void {
    if (this.open && !this.problem) this.lose(`the log ends at line #${this.last?.number} while tasks are still alive`);
  }

  private lose(why: string): false {
    this.problem = why;
    return false;
  }
}
