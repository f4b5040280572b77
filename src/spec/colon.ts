// YAML reads "deadline:30s" as one word, and then trips over something else.

export const COLON_FIX = "Put a space after the colon.";

/** A key at the start of a line, an item or a pair, with its value straight after the colon. */
export const GLUED_KEY = /(?<=^[ \t-]{0,200}|[{[,] {0,9})("?)[\p{L}\d_][\p{L}\d_ -]{0,200}\1:(?!\/\/)(?=\S)/gmu;

/** The cause, if `text` starts with such a key. */
export function gluedCause(text: string): string | undefined {
  if (text.slice(0, 300).search(GLUED_KEY) !== 0) return undefined;
  return `a space must follow the colon in "${/^[^:]*:[^\s,}\]]{0,40}/.exec(text)?.[0]}"`;
}
