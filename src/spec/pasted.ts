// What a web page, a PDF or a chat adds to text that is copied from it. Line numbers stay as they are.

/** A no-break space is a space to whoever reads the file. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u202f]/g, " ");
}

/** Blanks a Markdown fence around the whole text. */
export function withoutFence(text: string): string {
  const lines = text.split("\n");
  const [first, last] = [lines.findIndex((line) => line.trim()), lines.findLastIndex((line) => line.trim())];
  if (first === last || !/^```\w*$/.test(lines[first]?.trim() ?? "") || lines[last]?.trim() !== "```") return text;
  return lines.with(first, "").with(last, "").join("\n");
}

/** A word processor curls the quotes around a value, and YAML then takes them for a part of it. */
export function withoutCurlyQuotes(text: string): string {
  return /^“[^“”]*”$|^‘[^‘’]*’$/.test(text) ? text.slice(1, -1) : text;
}
