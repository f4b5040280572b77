import type { Value } from "./value.ts";

const UNITS: [names: RegExp, us: bigint][] = [
  [/^(ms|msecs?|millis|millisec(ond)?s?)$/, 1000n],
  [/^(s|secs?|seconds?|δευτ|δευτερ[όο]λεπτ[αο])$/, 1_000_000n],
  [/^(m|mins?|minutes?|λεπτ[άόαο])$/, 60_000_000n],
  [/^(h|hours?)$/, 3_600_000_000n],
  [/^(us|μs|usecs?|microseconds?)$/, 1n],
];

/** Reads `1500ms`, `1500 ms`, `1.5s`, `1,5s` or `5 sec` as whole milliseconds. */
export function readDuration(value: Value, what: string): number {
  const text = value.text(what);
  const plain = text.normalize("NFKC").toLowerCase().replace("\u2212", "-");
  const [, sign, whole = "", mark, fraction = "", unit = ""] =
    /^([+-]?)(\d{0,30})(?:([.,])(\d{1,30}))?\s*(\p{L}*)\.?$/u.exec(plain) ?? [];
  if (!whole && !fraction) throw value.error(`${what} "${text}" is not a time`, 'Write it like "1500ms" or "1.5s".');
  const digits = BigInt(`${sign}${whole}${fraction}`);
  if (digits === 0n && !unit) return 0;
  if (!unit) throw value.error(`${what} "${text}" has no unit`, `Write "${text}s" or "${text}ms".`);
  const scale = UNITS.find(([names]) => names.test(unit))?.[1];
  if (!scale) throw value.error(`${what} "${text}" has an unknown unit`, 'Use "ms", "s" or "min".');
  const [scaled, perMs] = [digits * scale, 1000n * 10n ** BigInt(fraction.length)];
  const isWhole = scaled % perMs === 0n;
  // "1,500s" may be either, and so may "2.000ms".
  if (fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole) && (mark === "," || scale <= 1000n)) {
    const asDecimal = isWhole ? ` or "${Number(digits) / 1000}${unit}"` : "";
    const fix = `Write "${digits}${unit}"${asDecimal}.`;
    throw value.error(`in ${what} "${text}", "${mark}" may mark thousands or decimals`, fix);
  }
  if (!isWhole) {
    const fix = `Write "${Math.ceil(Number(scaled) / Number(perMs))}ms".`;
    throw value.error(`${what} "${text}" is not a whole number of milliseconds`, fix);
  }
  return Number(scaled / perMs);
}
