// The keys of a scenario's task that are its policy's parameters.

import { fold } from "../../host/words.ts";
import { type DurationRange, readDuration } from "../duration.ts";
import { type Args, deadlineIndex, INT_MAX, type Parameter, runtimeIndex, scaleOf } from "../parameters.ts";
import type { Value } from "../value.ts";

type Given = Partial<Record<string, Value>>;

/** A parameter may also go by its field's name, and by its label, such as the handout's D and T. */
export function aliasesOf(parameters: readonly Parameter[], keys: string[]): Record<string, string> {
  const aliases = parameters.flatMap(({ name, field, label }) => [field, label].map((alias) => [alias, name] as const));
  return Object.fromEntries(aliases.filter(([alias]) => !keys.some((key) => fold(key) === fold(alias))));
}

export function exampleOf({ name, type, unit }: Parameter): string {
  return `${name}: ${type === "char" ? "A" : unit === "s" ? "5s" : unit ? "1s" : 1}`;
}

/** Any values that the call can pass. Whether the policy accepts them is the kernel's to say. */
export function readArgs(parameters: readonly Parameter[], given: Given, task: Value, taskName: string): Args {
  const [runtime, deadline] = [parameters[runtimeIndex(parameters)], parameters[deadlineIndex(parameters)]];
  const msOf = (parameter: Parameter | undefined): number | undefined => {
    const value = parameter && given[parameter.name];
    return value && readDuration(value, parameter.name, rangeOf(parameter));
  };
  const missing = parameters.find(({ name }) => !given[name]);
  if (missing) {
    const example =
      missing === deadline
        ? `${missing.name}: ${Math.max(5, Math.ceil((msOf(runtime) ?? 0) / 1000))}s`
        : missing.unit === "ms"
          ? `${missing.name}: 500ms`
          : exampleOf(missing);
    throw task.error(`task "${taskName}" has no ${missing.name}`, `Add one, like "${example}".`);
  }
  const deadlineMs = msOf(deadline) ?? Infinity;
  return parameters.map((parameter) => {
    const value = given[parameter.name] as Value;
    if (parameter.type === "char") return readChar(value, parameter.name);
    if (!parameter.unit) return readInteger(value, parameter.name);
    const isLikely = (ms: number): boolean => parameter !== runtime || ms <= deadlineMs;
    return readDuration(value, parameter.name, { ...rangeOf(parameter), isLikely }) / scaleOf(parameter);
  });
}

function rangeOf(parameter: Parameter): DurationRange {
  const scale = scaleOf(parameter);
  return { least: (-INT_MAX - 1) * scale, most: INT_MAX * scale, wholeSeconds: parameter.unit === "s" };
}

function readChar(value: Value, what: string): number {
  const text = value.text(what);
  if (/^[!-~]$/.test(text)) return text.charCodeAt(0);
  if (/^#\d{1,3}$/.test(text) && Number(text.slice(1)) <= 255) return Number(text.slice(1));
  throw value.error(`${what} "${text}" is not one ASCII character`, 'Write a Latin letter, such as "A".');
}

function readInteger(value: Value, what: string): number {
  const text = value.text(what);
  const number = Number(text.replace("\u2212", "-")) + 0;
  if (/^[-+\u2212]?\d+$/.test(text) && number >= -INT_MAX - 1 && number <= INT_MAX) return number;
  throw value.error(`${what} "${text}" is not a whole number of 32 bits`, 'Write it without a unit, like "1".');
}
