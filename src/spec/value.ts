// One value of a YAML or JSON document, which knows its line for errors.
import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type LineCounter, type Pair, Scalar } from "yaml";
import { UserError } from "../host/errors.ts";
import { fold, printable, suggest } from "../host/words.ts";
import { COLON_FIX, gluedCause } from "./colon.ts";
import { withoutCurlyQuotes } from "./pasted.ts";

export interface Origin {
  file: string;
  lines: LineCounter;
  /** The node that each alias stands for. */
  targets: Map<Alias, unknown>;
}

type Keyed<Key extends string> = Partial<Record<Key, Value>>;

const MERGE = "<<";
const MAX_MERGE_DEPTH = 20;

export class Value {
  private readonly node: unknown;
  private readonly origin: Origin;
  private readonly offset: number;

  constructor(node: unknown, origin: Origin, fallbackOffset: number) {
    this.origin = origin;
    this.offset = (isNode(node) ? node.range?.[0] : undefined) ?? fallbackOffset;
    this.node = isAlias(node) ? origin.targets.get(node) : node;
    if (isAlias(node) && !this.node)
      throw this.error(`nothing is anchored as &${node.source}`, "Put the text in quotes.");
  }

  get line(): number {
    return this.origin.lines.linePos(this.offset).line;
  }

  error(cause: string, fix: string): UserError {
    return new UserError(`${this.origin.file}:${this.line}: ${shortened(cause)}`, shortened(fix));
  }

  isEmpty(): boolean {
    if (!isScalar(this.node)) return !this.node;
    return this.node.type === Scalar.PLAIN && ["", "~", "null"].includes(String(this.node.value ?? ""));
  }

  isText(): boolean {
    return isScalar(this.node);
  }

  isMapping(): boolean {
    return isMap(this.node);
  }

  /** For text that stands where it makes no sense: throws if it is a key and a value with no space between them. */
  checkColon(): void {
    const cause = isScalar(this.node) && gluedCause(String(this.node.value));
    if (cause) throw this.error(cause, COLON_FIX);
  }

  text(what: string): string {
    if (this.node && !isScalar(this.node))
      throw this.error(
        `${what} must be a single value`,
        "Remove the brackets. If they are a part of a name, quote it.",
      );
    const { value, type } = isScalar(this.node) && !this.isEmpty() ? this.node : new Scalar("");
    const text = (type === Scalar.PLAIN ? withoutCurlyQuotes(String(value)) : String(value ?? "")).trim();
    if (text === "") throw this.error(`${what} has no value`, "Write one after its colon.");
    return text;
  }

  list(what: string): Value[] {
    if (this.isEmpty()) return [];
    this.checkColon();
    if (!isSeq(this.node)) throw this.error(`${what} must be a list`, 'Start each item with "- ", or put them in [ ].');
    return this.node.items.map((item) => new Value(item, this.origin, this.offset));
  }

  /** A mapping's keys and values as they are written. Anything else has none. */
  entries(): [key: Value, value: Value][] {
    return joinDecimalCommas(isMap(this.node) ? this.node.items : []).map((pair) => {
      const key = new Value(pair.key, this.origin, this.offset);
      return [key, new Value(pair.value, this.origin, key.offset)];
    });
  }

  /** A mapping's values by key. Keys match in any case, with or without "_", "-" and spaces. `hint` is for an unknown one. */
  fields<Key extends string>(
    what: string,
    keys: readonly Key[],
    aliases: Record<string, Key> = {},
    hint = "",
  ): Keyed<Key> {
    const known = new Map<string, Key>([...keys.map((key) => [key, key] as const), ...Object.entries(aliases)]);
    return this.collect(what, known, hint, 0);
  }

  private collect<Key extends string>(what: string, known: Map<string, Key>, hint: string, depth: number): Keyed<Key> {
    if (!isMap(this.node)) {
      this.checkColon();
      const isGlued = /^\w+ ?=/.test(isScalar(this.node) ? String(this.node.value) : "");
      const keys = `Its keys are: ${[...new Set(known.values())].join(", ")}.`;
      throw this.error(
        `${what} must be "key: value" pairs`,
        isGlued ? "Put a colon and a space after each key." : keys,
      );
    }
    const fields: Keyed<Key> = {};
    let merged: Keyed<Key> | undefined;
    const entries = this.entries();
    const keyOf = (written: string): Key | undefined =>
      known.get(written) ?? [...known].find(([name]) => fold(name) === fold(written))?.[1];
    for (const [label, value] of entries) {
      const written = label.text("a key");
      if (written === MERGE) {
        if (merged || depth > MAX_MERGE_DEPTH)
          throw label.error(`"${MERGE}" is repeated, or merges a mapping into itself`, "Write the keys out.");
        merged = value.collect(what, known, hint, depth + 1);
        continue;
      }
      const key = keyOf(written);
      if (!key) {
        label.checkColon();
        // A key that is there already would be refused, and any short word is near to a single letter.
        const given = new Set(entries.map(([{ node }]) => isScalar(node) && keyOf(String(node.value))));
        const free = [...known].filter(([name, each]) => name.length > 1 && !given.has(each)).map(([name]) => name);
        const fix = free.length > 0 ? suggest(written, free) : "Remove it.";
        throw label.error(
          `unknown key "${written}" in ${what}`,
          hint && fix.startsWith("Choose") ? hint : `${fix} ${hint}`.trim(),
        );
      }
      const earlier = fields[key];
      if (earlier)
        throw label.error(`"${key}" is given twice in ${what}`, `Keep this one or that of line ${earlier.line}.`);
      fields[key] = value;
    }
    return { ...merged, ...fields };
  }
}

/** A message quotes the user's text, which may be a whole file. */
function shortened(message: string): string {
  return printable(message.length > 400 ? `${message.slice(0, 200)}...${message.slice(-100)}` : message);
}

/** In `{ runtime: 1,5s }` YAML sees `runtime: 1` and a key `5s`. */
function joinDecimalCommas(pairs: Pair[]): { key: unknown; value: unknown }[] {
  const joined: { key: unknown; value: unknown }[] = [];
  for (const { key, value } of pairs) {
    const last = joined.at(-1);
    const whole = last?.value;
    const touches = isScalar(whole) && isScalar(key) && !value && key.range?.[0] === (whole.range?.[1] ?? 0) + 1;
    if (last && touches && /^[-+]?[\d,]+$/.test(String(whole.value)) && /^\d/.test(String(key.value))) {
      last.value = Object.assign(new Scalar(`${whole.value},${key.value}`), {
        range: [whole.range?.[0], key.range?.[1]],
      });
    } else {
      joined.push({ key, value });
    }
  }
  return joined;
}
