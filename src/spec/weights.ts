// The file of --weights: what each requirement is worth.
import { printable, suggest } from "../host/words.ts";
import { parseDocuments } from "./document.ts";
import { readDocument } from "./text.ts";

/** A requirement that the file does not name is worth nothing. */
export function readWeights(file: string, names: string[]): Map<string, number> {
  const example = `Write a line for each requirement that counts, such as "${names[0]}: 1.5".`;
  const weights = new Map<string, number>();
  for (const document of parseDocuments(readDocument(file), file, example)) {
    document.checkColon();
    if (!document.isMapping()) throw document.error("the weights must be names with numbers", example);
    for (const [key, value] of document.entries()) {
      const name = key.text("a requirement");
      if (!names.includes(name)) throw key.error(`there is no requirement "${printable(name)}"`, suggest(name, names));
      if (weights.has(name)) throw key.error(`"${name}" has two weights`, "Remove one of them.");
      const text = value.text(name).replace(",", ".");
      if (!/^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) || Number(text) >= 1e6)
        throw value.error(`the weight of "${name}" is not a number from 0 up to 999999`, example);
      weights.set(name, Number(text));
    }
  }
  return weights;
}
