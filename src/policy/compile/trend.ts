// How a value moves as one of a task's clocks runs on, while all else stands still.
import type { Range } from "../description.ts";

/**
 * A condition rises if it can only turn true. It is a "valley" if it can turn false and then true, but never back:
 * from a moment at which it is false, it rises.
 */
export type Trend = "still" | "rises" | "falls" | "valley" | "unknown";

export function reversed(trend: Trend): Trend {
  return ({ still: "still", rises: "falls", falls: "rises", valley: "unknown", unknown: "unknown" } as const)[trend];
}

/** Of anything that rises with both: a sum, a minimum, a maximum, or "&&". */
export function together(a: Trend, b: Trend): Trend {
  if (a === "still" || b === "still") return a === "still" ? b : a;
  return a === b && a !== "valley" ? a : "unknown";
}

/** Of "||". Each side is false on one stretch, so both are. */
export function either(a: Trend, b: Trend): Trend {
  if (a === "unknown" || b === "unknown") return "unknown";
  const trend = together(a, b);
  return trend === "unknown" ? "valley" : trend;
}

/** Of a value times a factor in this range. */
export function scaled(trend: Trend, [least, most]: Range): Trend {
  if (trend === "still" || least >= 0) return trend;
  return most <= 0 ? reversed(trend) : "unknown";
}
