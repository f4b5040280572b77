import type { LogLine, Verdict } from "../judge/verdict.ts";

/** A line of dmesg without its level, and with the job's own time before it. */
export function timedLine(line: LogLine, zero: number): string {
  const at = timeOf(line, zero);
  const text = line.text.replace(line.at === undefined ? /^<\d+>/ : /^(<\d+>)?\[[ \d.]+\] /, "");
  return `${(at === undefined ? "" : `+${Math.max(0, at / 1e6).toFixed(3)}s`).padStart(9)}  ${text}`;
}

function timeOf({ text, at }: LogLine, zero: number): number | undefined {
  const told = /stf: #\d+ t=([\d.]+)/.exec(text)?.[1];
  return told === undefined ? at : Math.round(Number(told) * 1e6) - zero;
}

/** Joins, choices and ends, without the pauses and the calls' own lines. */
export function mainLines({ dmesg, zero, asIs }: Verdict, most: number): string[] {
  const lines = dmesg
    .filter(({ text }) => asIs || (/stf: #/.test(text) && !/\) (waits |resumes:)/.test(text)))
    .map((line) => timedLine(line, zero));
  return lines.length > most
    ? [...lines.slice(0, most - 4), `${"".padStart(11)}... ${lines.length - most} more lines ...`, ...lines.slice(-4)]
    : lines;
}

/** The index in `dmesg` of the line at which the first finding showed. */
export function divergenceIndex({ dmesg, findings: [first], zero, asIs }: Verdict): number {
  if (first?.line !== undefined) return dmesg.findIndex(({ number }) => number === first.line);
  const at = first?.at;
  return at === undefined
    ? -1
    : Math.max(
        asIs ? 0 : -1,
        dmesg.findLastIndex((line) => (timeOf(line, zero) ?? Infinity) <= at + (asIs ? 1000 : 1)),
      );
}
