// Just enough reading of C to find lines, functions and structs. Offsets are those of the original text.

export interface Span {
  from: number;
  to: number;
}

/** The text with its comments and `#if 0` blocks turned to spaces. */
export function withoutComments(text: string): string {
  const comments = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\/\*[\s\S]*?\*\/|\/\/.*/g;
  const code = text.replace(comments, (match) => (match[0] === "/" ? blank(match) : match));
  return code.replace(
    /^[ \t]*#[ \t]*if[ \t]+0[ \t\r]*\n(?:(?![ \t]*#[ \t]*(?:if|el|endif)).*\r?\n)*[ \t]*#[ \t]*endif/gm,
    blank,
  );
}

/** As withoutComments, and the insides of literals too, so that every brace is a real one. */
export function bareCode(text: string): string {
  return withoutComments(text).replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'/g, blank);
}

function blank(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

/** Each line without its comments and spaces. */
export function comparableLines(text: string): string[] {
  return withoutComments(text)
    .split("\n")
    .map((line) => line.replace(/\s+/g, ""));
}

/** The offset just past the brace that closes the one at `open`. */
export function closeOf(code: string, open: number): number {
  let depth = 0;
  for (let at = open; at < code.length; at++) {
    if (code[at] === "{") depth++;
    else if (code[at] === "}" && --depth === 0) return at + 1;
  }
  return code.length;
}

export function lineEndOf(text: string): string {
  return text.split("\r\n").length * 2 > text.split("\n").length + 1 ? "\r\n" : "\n";
}

/** Replaces spans that are in order and do not overlap. */
export function replaceSpans<T extends Span>(text: string, spans: T[], replacement: (span: T) => string): string {
  return spans.reduceRight(
    (result, span) => result.slice(0, span.from) + replacement(span) + result.slice(span.to),
    text,
  );
}
