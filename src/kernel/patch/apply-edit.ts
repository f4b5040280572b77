import { comparable, comparableLines, linesOf, type Span, spliceLines } from "./c-source.ts";
import type { Edit, EditStatus } from "./edit.ts";

/** A text's lines as they are, and without comments and spaces. */
interface Reading {
  raw: string[];
  lines: string[];
}

/** The texts that earlier edits have made, so that a long file with many edits is read once. */
export type Readings = Map<string, Reading>;

/** An edit whose text is already there is "ok" and changes nothing. */
export function applyEdit(text: string, edit: Edit, known: Readings = new Map()): { status: EditStatus; text: string } {
  const { raw, lines } = known.get(text) ?? read(text);
  const splice = (at: number, removed: number, added: string): { status: "ok"; text: string } => {
    const result = spliceLines(raw, at, removed, added);
    if (text.endsWith("\n")) {
      const fresh = read(result.slice(lengthOf(raw.slice(0, at)), result.length - lengthOf(raw.slice(at + removed))));
      const around = (old: string[], within: string[]): string[] =>
        old.slice(0, at).concat(within, old.slice(at + removed));
      known.set(result, { raw: around(raw, fresh.raw), lines: around(lines, fresh.lines) });
    }
    return { status: "ok", text: result };
  };
  const scopes = edit.within ? scopesOf(lines, edit.within) : [{ from: 0, to: lines.length }];
  const find = (wanted: string[]): number[] =>
    scopes
      .flatMap((scope) => placesOf(wanted[0] ?? "", lines, scope))
      .filter((at) => following(lines, at, wanted.length).every((line, index) => line === wanted[index]));

  if (find(comparableLines(edit.text).filter(Boolean)).length > 0) return { status: "ok", text };
  const earlier = comparableLines(edit.was ?? "").filter(Boolean);
  const [outdated] = earlier.length > 0 ? find(earlier) : [];
  if (outdated !== undefined) return splice(outdated, earlier.length, `${edit.text.trimEnd()}\n`);
  const [at, another] = find(comparableLines(edit.anchor));
  if (at === undefined) return { status: "no-match", text };
  if (another !== undefined) return { status: "ambiguous", text };

  const place = edit.place === "after" ? at + 1 : at;
  return splice(place, edit.place === "instead" ? 1 : 0, `${edit.text}\n`);
}

function read(text: string): Reading {
  const parsed = linesOf(text);
  return { raw: parsed.map((line) => line.raw), lines: parsed.map(comparable) };
}

function lengthOf(lines: string[]): number {
  return lines.reduce((sum, line) => sum + line.length, 0);
}

function placesOf(line: string, lines: string[], { from, to }: Span): number[] {
  const found: number[] = [];
  for (let at = lines.indexOf(line, from); at >= 0 && at < to; at = lines.indexOf(line, at + 1)) found.push(at);
  return found;
}

function following(lines: string[], from: number, count: number): string[] {
  const found: string[] = [];
  for (let at = from; found.length < count; at++) {
    const line = lines[at] ?? "<end>";
    if (line) found.push(line);
  }
  return found;
}

/** From each line that holds `start` and opens a block, to that block's end. Calls and prototypes open none. */
function scopesOf(lines: string[], start: string): Span[] {
  const [wanted = ""] = comparableLines(start);
  return lines.flatMap((line, from) => {
    if (!line.includes(wanted)) return [];
    let depth = 0;
    for (let to = from; to < lines.length; to++) {
      for (const character of lines[to] ?? "") {
        if (character === ";" && depth === 0) return [];
        if (character === "{") depth++;
        if (character === "}" && --depth === 0) return [{ from, to: to + 1 }];
      }
    }
    return depth > 0 ? [{ from, to: lines.length }] : [];
  });
}
