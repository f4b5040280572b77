// YAML or JSON as people write it.
import { type Alias, type Document, isAlias, LineCounter, parseAllDocuments, visit, type YAMLError } from "yaml";
import { UserError } from "../host/errors.ts";
import { printable } from "../host/words.ts";
import { COLON_FIX, GLUED_KEY, gluedCause } from "./colon.ts";
import { withoutFence, withPlainSpaces } from "./pasted.ts";
import { Value } from "./value.ts";

const OPTIONS = { schema: "failsafe", prettyErrors: false, uniqueKeys: false };

/** The documents in a text. Every scalar stays a string, so `id: 0042` keeps its zeros. */
export function parseDocuments(text: string, file: string, example: string): Value[] {
  const lines = new LineCounter();
  // Editors allow lines of "//" in JSON.
  const source = withoutFence(withPlainSpaces(text)).replace(/^([ \t]*)\/\//gm, "$1# ");
  const values: Value[] = [];
  for (const document of parseAllDocuments(source, { ...OPTIONS, lineCounter: lines })) {
    const [error] = document.errors;
    if (error) {
      const place = (offset: number): string => `${file}:${lines.linePos(offset).line}`;
      throw colonError(error, source, place) ?? syntaxError(error, place(error.pos[0]));
    }
    const value = new Value(document.contents, { file, lines, targets: aliasTargets(document) }, 0);
    if (!value.isEmpty()) values.push(value);
  }
  if (values.length === 0) throw new UserError(`${file}:1: the file is empty`, example);
  return values;
}

/** Blames a colon only if spaces after the colons take the error away. */
function colonError(
  { pos: [offset] }: YAMLError,
  source: string,
  place: (at: number) => string,
): UserError | undefined {
  const glued = [...source.matchAll(GLUED_KEY)].map(({ index }) => index);
  const lineStart = source.slice(0, offset).lastIndexOf("\n") + 1;
  const at = glued.find((index) => index >= lineStart) ?? glued.at(-1);
  const cause = at !== undefined && gluedCause(source.slice(at));
  if (!cause) return undefined;
  const errorsIn = (text: string): number => parseAllDocuments(text, OPTIONS).flatMap(({ errors }) => errors).length;
  if (errorsIn(source.replace(GLUED_KEY, "$& ")) >= errorsIn(source)) return undefined;
  return new UserError(`${place(at)}: ${printable(cause)}`, COLON_FIX);
}

function syntaxError({ code, message }: YAMLError, place: string): UserError {
  const cause = code === "RESOURCE_EXHAUSTION" ? "the brackets are nested too deeply" : message.slice(0, 200);
  const fix = code === "TAB_AS_INDENT" ? "Indent with spaces." : "Check the indentation, quotes and brackets there.";
  return new UserError(`${place}: ${printable(cause)}`, fix);
}

/** In one walk: the library's own lookup walks the whole document for each alias. */
function aliasTargets(document: Document): Map<Alias, unknown> {
  const anchored = new Map<string, unknown>();
  const targets = new Map<Alias, unknown>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchored.get(node.source));
      else if (node.anchor) anchored.set(node.anchor, node);
    },
  });
  return targets;
}
