import type { Verdict } from "../judge/verdict.ts";

/** A line of dmesg without its level, and with the job's own time before it. */
export function timedLine(text: string, zero: number): string {
  const line = text.replace(/^<\d+>/, "");
  const at = /stf: #\d+ t=([\d.]+)/.exec(line)?.[1];
  return `${(at ? `+${Math.max(0, Number(at) - zero / 1e6).toFixed(3)}s` : "").padStart(9)}  ${line}`;
}

/** Joins, choices and ends, without the pauses and the calls' own lines. */
export function mainLines({ dmesg, zero }: Verdict, most: number): string[] {
  const lines = dmesg
    .filter(({ text }) => /stf: #/.test(text) && !/\) (waits |resumes:)/.test(text))
    .map(({ text }) => timedLine(text, zero));
  return lines.length > most
    ? [...lines.slice(0, most - 4), `${"".padStart(11)}... ${lines.length - most} more lines ...`, ...lines.slice(-4)]
    : lines;
}

/** The index in `dmesg` of the line at which the first finding showed. */
export function divergenceIndex({ dmesg, findings: [first], zero }: Verdict): number {
  if (first?.line !== undefined) return dmesg.findIndex(({ number }) => number === first.line);
  const at = first?.at;
  return at === undefined
    ? -1
    : dmesg.findLastIndex(({ text }) => Number(/ t=([\d.]+)/.exec(text)?.[1]) * 1e6 - zero <= at + 1);
}
