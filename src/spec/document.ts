// YAML or JSON as people write it.
import { type Alias, type Document, isAlias, LineCounter, parseAllDocuments, visit, type YAMLError } from "yaml";
import { UserError } from "../host/errors.ts";
import { printable } from "../host/words.ts";
import { withoutFence, withPlainSpaces } from "./pasted.ts";
import { Value } from "./value.ts";

/** The documents in a text. Every scalar stays a string, so `id: 0042` keeps its zeros. */
export function parseDocuments(text: string, file: string, example: string): Value[] {
  const lines = new LineCounter();
  // Editors allow lines of "//" in JSON.
  const source = withoutFence(withPlainSpaces(text)).replace(/^([ \t]*)\/\//gm, "$1# ");
  const options = { schema: "failsafe", lineCounter: lines, prettyErrors: false, uniqueKeys: false };
  const values: Value[] = [];
  for (const document of parseAllDocuments(source, options)) {
    const [error] = document.errors;
    if (error) throw syntaxError(error, `${file}:${lines.linePos(error.pos[0]).line}`);
    const value = new Value(document.contents, { file, lines, targets: aliasTargets(document) }, 0);
    if (!value.isEmpty()) values.push(value);
  }
  if (values.length === 0) throw new UserError(`${file}:1: the file is empty`, example);
  return values;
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
