// YAML or JSON as people write it, with the line of every value at hand for errors.
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Pair,
  parseAllDocuments,
  Scalar,
} from "yaml";
import { UserError } from "../support/errors.ts";
import { printable, suggest } from "../support/words.ts";

interface Origin {
  file: string;
  lines: LineCounter;
  document: Document;
}

/** The documents in a text. Every scalar stays a string, so `id: 0042` keeps its zeros. */
export function parseDocuments(text: string, file: string, example: string): Value[] {
  const lines = new LineCounter();
  // A no-break space, as pasted from a web page or a PDF, is a space to whoever reads the file.
  const source = text.replace(/[\u00a0\u202f]/g, " ");
  const options = { schema: "failsafe", lineCounter: lines, prettyErrors: false, uniqueKeys: false };
  const values: Value[] = [];
  for (const document of parseAllDocuments(source, options)) {
    const [error] = document.errors;
    if (error) {
      const fix =
        error.code === "TAB_AS_INDENT" ? "Indent with spaces." : "Check the indentation, quotes and brackets there.";
      throw new UserError(`${file}:${lines.linePos(error.pos[0]).line}: ${printable(error.message)}`, fix);
    }
    const value = new Value(document.contents, { file, lines, document }, 0);
    if (!value.isEmpty()) values.push(value);
  }
  if (values.length === 0) throw new UserError(`${file}:1: the file is empty`, example);
  return values;
}

export class Value {
  private readonly node: unknown;
  private readonly origin: Origin;
  private readonly offset: number;

  constructor(node: unknown, origin: Origin, fallbackOffset: number) {
    this.origin = origin;
    this.offset = (isNode(node) ? node.range?.[0] : undefined) ?? fallbackOffset;
    this.node = isAlias(node) ? node.resolve(origin.document) : node;
    if (isAlias(node) && !this.node)
      throw this.error(`nothing is anchored as &${node.source}`, "Put the text in quotes.");
  }

  get line(): number {
    return this.origin.lines.linePos(this.offset).line;
  }

  error(cause: string, fix: string): UserError {
    return new UserError(`${this.origin.file}:${this.line}: ${printable(cause)}`, fix);
  }

  isEmpty(): boolean {
    if (!isScalar(this.node)) return !this.node;
    return this.node.type === Scalar.PLAIN && ["", "~", "null"].includes(String(this.node.value ?? ""));
  }

  isText(): boolean {
    return isScalar(this.node);
  }

  text(what: string): string {
    const text = isScalar(this.node) ? String(this.node.value ?? "").trim() : undefined;
    if (text === undefined)
      throw this.error(`${what} must be a single value`, "Remove the brackets, or quote the text.");
    if (text === "") throw this.error(`${what} has no value`, "Give it one, or remove it.");
    return text;
  }

  list(what: string): Value[] {
    if (this.isEmpty()) return [];
    if (!isSeq(this.node)) throw this.error(`${what} must be a list`, 'Start each item with "- ", or put them in [ ].');
    return this.node.items.map((item) => new Value(item, this.origin, this.offset));
  }

  /** A mapping's values by key. Keys match in any case, with or without "_", "-" and spaces. */
  fields<Key extends string>(
    what: string,
    keys: readonly Key[],
    aliases: Record<string, Key> = {},
  ): Partial<Record<Key, Value>> {
    if (!isMap(this.node)) throw this.error(`${what} must be "key: value" pairs`, `Its keys are: ${keys.join(", ")}.`);
    const known = new Map(
      [...keys.map((key) => [key, key] as const), ...Object.entries(aliases)].map(([from, to]) => [fold(from), to]),
    );
    const fields: Partial<Record<Key, Value>> = {};
    for (const pair of joinDecimalCommas(this.node.items)) {
      const label = new Value(pair.key, this.origin, this.offset);
      const written = label.text("a key");
      const key = known.get(fold(written));
      if (!key) {
        const fix = written.includes(":")
          ? "Put a space after the colon."
          : suggest(written, [...keys, ...Object.keys(aliases)]);
        throw label.error(`unknown key "${written}" in ${what}`, fix);
      }
      if (fields[key])
        throw label.error(`"${key}" is given twice in ${what}`, `Keep this one or that of line ${fields[key].line}.`);
      fields[key] = new Value(pair.value, this.origin, label.offset);
    }
    return fields;
  }
}

function fold(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, "");
}

/** In `{ runtime: 1,5s }` YAML sees `runtime: 1` and a key `5s`. */
function joinDecimalCommas(pairs: Pair[]): { key: unknown; value: unknown }[] {
  const joined: { key: unknown; value: unknown }[] = [];
  for (const { key, value } of pairs) {
    const last = joined.at(-1);
    const whole = last?.value;
    const touches = isScalar(whole) && isScalar(key) && !value && key.range?.[0] === (whole.range?.[1] ?? 0) + 1;
    if (last && touches && /^-?[\d,]+$/.test(String(whole.value)) && /^\d/.test(String(key.value))) {
      last.value = Object.assign(new Scalar(`${whole.value},${key.value}`), {
        range: [whole.range?.[0], key.range?.[1]],
      });
    } else {
      joined.push({ key, value });
    }
  }
  return joined;
}
