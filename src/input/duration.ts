import type { Value } from "./document.ts";

const UNITS: [names: RegExp, ms: number][] = [
  [/^(ms|msecs?|millis|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?|δευτ|δευτερόλεπτ[αο])$/, 1000],
  [/^(m|mins?|minutes?|λεπτ[άό])$/, 60_000],
  [/^(h|hours?)$/, 3_600_000],
  [/^(us|μs|usecs?|microseconds?)$/, 0.001],
];

/** Reads `1500ms`, `1500 ms`, `1.5s`, `1,5s` or `5 sec` as whole milliseconds. */
export function readDuration(value: Value, what: string): number {
  const text = value.text(what);
  const plain = text.normalize("NFKC").toLowerCase().replace("\u2212", "-");
  const [, sign, whole = "", mark, fraction = "", unit = ""] =
    /^([+-]?)(\d*)(?:([.,])(\d+))?\s*(\p{L}*)\.?$/u.exec(plain) ?? [];
  if (!whole && !fraction) throw value.error(`${what} "${text}" is not a time`, 'Write it like "1500ms" or "1.5s".');
  const amount = Number(`${sign}${whole || 0}.${fraction || 0}`);
  if (amount === 0 && !unit) return 0;
  if (!unit) throw value.error(`${what} "${text}" has no unit`, `Write "${text}s" or "${text}ms".`);
  const scale = UNITS.find(([names]) => names.test(unit))?.[1];
  if (!scale) throw value.error(`${what} "${text}" has an unknown unit`, 'Use "ms", "s" or "min".');
  const ms = amount * scale;
  const isWhole = Math.abs(ms - Math.round(ms)) < 1e-4;
  // "1,500s" may be either; "1.500ms" is no decimal that a scenario could mean.
  if (fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole) && (mark === "," || scale === 1)) {
    const fix = `Write "${whole}${fraction}${unit}" or "${Math.abs(amount)}${unit}".`;
    throw value.error(`in ${what} "${text}", "${mark}" may mark thousands or decimals`, fix);
  }
  if (!isWhole)
    throw value.error(`${what} "${text}" is not a whole number of milliseconds`, `Write "${Math.round(ms)}ms".`);
  return Math.round(ms) + 0;
}
