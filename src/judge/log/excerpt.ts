import type { LogLine } from "../verdict.ts";

const HEAD = 5000;
const AROUND = 4;

/** Keeps the lines of a log that are worth showing, in bounded memory. */
export class Excerpt {
  readonly lines: LogLine[] = [];
  omitted = 0;
  private recent: LogLine[] = [];
  private wanted = HEAD;

  /** `notable`: this line gave the first finding, so it and its neighbours are kept. */
  add(line: LogLine, notable: boolean): void {
    if (notable) {
      this.lines.push(...this.recent);
      this.omitted -= this.recent.length;
      this.recent = [];
      this.wanted = Math.max(this.wanted, AROUND + 1);
    }
    if (this.wanted > 0) {
      this.wanted--;
      this.lines.push(line);
      return;
    }
    this.omitted++;
    if (this.recent.push(line) > AROUND) this.recent.shift();
  }
}
