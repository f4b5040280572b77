import { stripVTControlCharacters } from "node:util";

/** Columns of text. Those whose heading starts with ">" are aligned right. */
export function table(headings: string[], rows: string[][]): string {
  const all = [headings.map((heading) => heading.replace(/^>/, "")), ...rows];
  const widths = headings.map((_, column) => all.reduce((most, row) => Math.max(most, widthOf(row[column] ?? "")), 0));
  const cell = (text: string, column: number): string => {
    const padding = " ".repeat((widths[column] ?? 0) - widthOf(text));
    return headings[column]?.startsWith(">") ? padding + text : text + padding;
  };
  return all.map((row) => `  ${row.map(cell).join("  ")}`.trimEnd()).join("\n");
}

/** A line for each term that has a text, with the texts aligned. */
export function termLines(terms: [term: string, text: string | false | undefined][]): string[] {
  return terms.flatMap(([term, text]) => (text ? [`${term}:`.padEnd(14) + text] : []));
}

function widthOf(text: string): number {
  return [...stripVTControlCharacters(text)].length;
}
