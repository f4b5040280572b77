// What one run tells while it works: its result, notes, progress bars and each stage's time.
import { BugReport } from "./bug-report.ts";

export type Progress = (done: number, total: number) => void;

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

export class Journal {
  /** The seconds that each finished stage took, for --json. */
  readonly stages: { stage: string; seconds: number }[] = [];
  readonly bugReport = new BugReport();
  private readonly live: boolean;

  /** Without a screen it is silent. It never hides the cursor or changes the terminal's mode. */
  constructor(
    private readonly screen?: NodeJS.WriteStream,
    private readonly results = screen,
  ) {
    this.live = Boolean(screen?.isTTY) && process.env.TERM !== "dumb";
  }

  /** For another run of the same command. */
  afresh(): Journal {
    return new Journal(this.screen, this.results);
  }

  /** A line of the command's result. */
  tell(text: string): void {
    this.results?.write(`${text}\n`);
  }

  /** A remark on the way. */
  note(text: string): void {
    this.screen?.write(`${this.live ? CLEAR_LINE : ""}${text}\n`);
  }

  /** Runs one stage under a progress bar, and then tells its time. */
  async stage<T>(title: string, work: (progress: Progress) => Promise<T>): Promise<T> {
    const { screen, live } = this;
    const began = performance.now();
    let drawn = began;
    const draw: Progress = (done, total) => {
      // A log file gets a line now and then; a terminal gets a moving bar.
      if (performance.now() - drawn < (live ? 100 : 15_000)) return;
      drawn = performance.now();
      const share = Math.min(done / total, 0.99);
      const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      const line = `  ${title} [${bar}] ${Math.floor(share * 100)}%`;
      screen?.write(live ? CLEAR_LINE + line.slice(0, screen.columns - 1 || undefined) : `${line}\n`);
    };
    if (live) screen?.write(`${CLEAR_LINE}  ${title}...`);
    try {
      const result = await work(draw);
      const seconds = Math.round(performance.now() - began) / 1000;
      this.stages.push({ stage: title, seconds });
      this.note(`  ${title.padEnd(44)} ${seconds.toFixed(1).padStart(6)} s`);
      return result;
    } finally {
      if (live) screen?.write(CLEAR_LINE);
    }
  }
}
