// Progress goes to standard error. It never hides the cursor or changes the terminal's mode.

export type Progress = (done: number, total: number) => void;

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";
const live = process.stderr.isTTY && process.env.TERM !== "dumb";

/** The seconds that each finished stage took, for --json. */
export const stageTimes: { stage: string; seconds: number }[] = [];

export function note(text: string): void {
  process.stderr.write(`${live ? CLEAR_LINE : ""}${text}\n`);
}

/** Runs one stage under a progress bar, and then tells its time. */
export async function stage<T>(title: string, work: (progress: Progress) => Promise<T>): Promise<T> {
  const began = performance.now();
  let drawn = began;
  const draw: Progress = (done, total) => {
    // A log file gets a line now and then; a terminal gets a moving bar.
    if (performance.now() - drawn < (live ? 100 : 15_000)) return;
    drawn = performance.now();
    const share = Math.min(done / total, 0.99);
    const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const line = `  ${title} [${bar}] ${Math.floor(share * 100)}%`;
    process.stderr.write(live ? CLEAR_LINE + line.slice(0, process.stderr.columns - 1 || undefined) : `${line}\n`);
  };
  if (live) process.stderr.write(`${CLEAR_LINE}  ${title}...`);
  try {
    const result = await work(draw);
    const seconds = Math.round(performance.now() - began) / 1000;
    stageTimes.push({ stage: title, seconds });
    note(`  ${title.padEnd(44)} ${seconds.toFixed(1).padStart(6)} s`);
    return result;
  } finally {
    if (live) process.stderr.write(CLEAR_LINE);
  }
}
