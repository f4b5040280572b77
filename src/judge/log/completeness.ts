import { StfEvent } from "../../spec/abi.ts";
import type { KernelLine } from "./kernel-line.ts";

type Numbered = Exclude<KernelLine, { type: "lost" }>;

/**
 * Notices lost lines. The kernel numbers them, opens with its settings when the first task joins,
 * and closes when none is left.
 */
export class Completeness {
  /** Why the log is incomplete, from the first sign of it. */
  problem: string | undefined;
  private state: "closed" | "opening" | "open" = "closed";
  /** A mark of each line of this boot, from the one numbered `first`. */
  private marks = new Marks();
  private first = 0;

  /** Returns whether the line is new and all before it are here. */
  admit(line: KernelLine): boolean {
    if (this.problem) return false;
    if (line.type === "lost") return this.lose(line.why);
    const { number } = line;
    const opens = line.type === "settings" && this.state === "closed";
    if (this.marks.length > 0 && number > this.last + 1) {
      const [from, to] = [this.last + 1, number - 1];
      return this.lose(from === to ? `line #${from} is missing` : `lines #${from} to #${to} are missing`);
    }
    if (opens && (this.marks.length === 0 || number <= this.last)) {
      // The log's start, or that of another boot or dump.
      this.first = number;
      this.marks = new Marks();
    } else if (this.marks.length > 0 && number <= this.last) {
      // Console and dmesg may both show a line.
      if (this.marks.at(number - this.first) === markOf(line)) return false;
      if (this.state !== "closed") return this.lose(`the log breaks off after line #${this.last}`);
    }
    if (this.state === "closed" && !opens) return this.lose(`the lines before #${number} are missing`);
    // The settings are also told when they change, while tasks are alive.
    if (this.state === "opening" && (line.type !== "task" || line.event !== StfEvent.Joins))
      return this.lose(`the lines before #${this.last} are missing`);
    this.state = opens ? "opening" : line.type === "empty" ? "closed" : "open";
    this.marks.push(markOf(line));
    return true;
  }

  /** `sent`: how many lines the guest sent, if that is known. */
  finish(sent = 0): void {
    if (this.problem) return;
    if (this.state !== "closed") this.lose(`the log ends at line #${this.last} while tasks are still alive`);
    else if (this.marks.length < sent) this.lose(`only ${this.marks.length} of dmesg's ${sent} lines are here`);
  }

  private get last(): number {
    return this.first + this.marks.length - 1;
  }

  private lose(why: string): false {
    this.problem = why;
    return false;
  }
}

const PAGE = 4096;

/** A list of two bytes for each line, which grows without being copied. */
class Marks {
  length = 0;
  private readonly pages: Int16Array[] = [];

  push(mark: number): void {
    const page = this.pages[Math.floor(this.length / PAGE)] ?? new Int16Array(PAGE);
    if (this.length % PAGE === 0) this.pages.push(page);
    page[this.length++ % PAGE] = mark;
  }

  at(index: number): number | undefined {
    return this.pages[Math.floor(index / PAGE)]?.[index % PAGE];
  }
}

/** Tells a repeated line from another boot's line of the same number. */
function markOf(line: Numbered): number {
  const { pid = 0, usedMs = 0, score = 0 } = line.type === "task" ? line.task : {};
  const parts = [line.at, line.type === "task" ? line.event : -1, pid, usedMs, score];
  return parts.reduce((mark, part) => Math.imul(mark + part, 0x9e3779b1), 0) >> 16;
}
