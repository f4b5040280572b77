import type { Value } from "./value.ts";

const UNITS: [names: RegExp, us: bigint][] = [
  [/^(ms|msecs?|millis|millisec(ond)?s?)$/, 1000n],
  [/^(s|secs?|seconds?|δευτ|δευτερ[όο]λεπτ[αο])$/, 1_000_000n],
  [/^(m|mins?|minutes?|λεπτ[άόαο])$/, 60_000_000n],
  [/^(h|hours?)$/, 3_600_000_000n],
  [/^(us|μs|usecs?|microseconds?)$/, 1n],
];

/** The times that a key takes, in milliseconds. */
export interface DurationRange {
  least: number;
  most: number;
  wholeSeconds?: boolean;
  /** Of several possible fixes, those that pass this are offered. */
  isLikely?(ms: number): boolean;
}

/** What is wrong with a time, and what the user may have meant. */
interface Fault {
  cause: string;
  guesses: string[];
  fix?: string;
}

const ANY: DurationRange = { least: -Number.MAX_SAFE_INTEGER, most: Number.MAX_SAFE_INTEGER };

/** Reads `1500ms`, `1500 ms`, `1.5s`, `1,5s` or `5 sec` as whole milliseconds. */
export function readDuration(value: Value, what: string, range = ANY): number {
  const text = value.text(what);
  const result = interpret(text, range);
  if (typeof result === "number") return result;
  // Inside [ ], a decimal comma would end the item.
  const fixes = acceptable(result.guesses, range).map((guess) => `"${guess.replace(",", ".")}"`);
  throw value.error(`${what} "${text}" ${result.cause}`, `${result.fix ?? "Write"} ${fixes.join(" or ")}.`);
}

/** A guess is offered only if this key takes it. If it takes none, the first is mended in its turn. */
function acceptable(guesses: string[], range: DurationRange): string[] {
  const results = guesses.map((guess) => interpret(guess, range));
  const keep = (test: (ms: number) => boolean): string[] =>
    guesses.filter((_, at) => typeof results[at] === "number" && test(results[at]));
  const [taken, likely] = [keep(() => true), keep(range.isLikely ?? (() => true))];
  if (taken.length === 0) return acceptable((results[0] as Fault).guesses, range);
  return likely.length > 0 ? likely : taken;
}

function interpret(text: string, { least, most, wholeSeconds }: DurationRange): number | Fault {
  const ms = toMilliseconds(text);
  if (typeof ms !== "number") return ms;
  const written = (time: number): string => (wholeSeconds ? `${time / 1000}s` : `${time}ms`);
  if (ms < least || ms > most) {
    const fix = `Give a time from ${written(least)} to ${written(most)}, such as`;
    return { cause: "is out of range", fix, guesses: [written(ms < least ? least : most)] };
  }
  if (!wholeSeconds || ms % 1000 === 0) return ms;
  const fix = "The call takes whole seconds: write";
  return { cause: "is not a whole second", fix, guesses: [`${Math.ceil(ms / 1000)}s`] };
}

function toMilliseconds(text: string): number | Fault {
  const plain = text.normalize("NFKC").toLowerCase().replace("\u2212", "-");
  const [, sign = "", whole = "", mark = "", fraction = "", unit = ""] =
    /^([+-]?)(\d{0,30})(?:([.,])(\d{1,30}))?\s*(\p{L}*)\.?$/u.exec(plain) ?? [];
  if (!whole && !fraction) return { cause: "is not a time", fix: "Write it like", guesses: ["2s", "50ms"] };
  const digits = BigInt(`${sign}${whole}${fraction}`);
  if (digits === 0n && !unit) return 0;
  const withUnits = (...units: string[]): string[] =>
    units.map((each) => `${sign}${whole || 0}${mark}${fraction}${each}`);
  if (!unit) return { cause: "has no unit", guesses: withUnits("s", "ms") };
  const scale = UNITS.find(([names]) => names.test(unit))?.[1];
  if (!scale) return { cause: "has an unknown unit", guesses: withUnits("s", "ms", "min") };
  const [scaled, perMs] = [digits * scale, 1000n * 10n ** BigInt(fraction.length)];
  // "1,500s" may be either, and so may "2.000ms".
  if (fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole) && (mark === "," || scale <= 1000n)) {
    const guesses = [`${digits}${unit}`, `${Number(digits) / 1000}${unit}`];
    return { cause: `has a "${mark}" that may mark thousands or decimals`, guesses };
  }
  if (scaled % perMs === 0n) return Number(scaled / perMs);
  return { cause: "is not a whole number of milliseconds", guesses: [`${scaled / perMs + BigInt(scaled > 0n)}ms`] };
}
