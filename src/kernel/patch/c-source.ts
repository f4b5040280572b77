// Just enough reading of C to find lines, functions and structs. Offsets are those of the original text.

export interface Span {
  from: number;
  to: number;
}

/** A line as the compiler sees it: a comment that spans several joins them, so nothing is ever added inside one. */
export interface Line {
  /** As it was, with its line end. */
  raw: string;
  /** Without its comments. */
  code: string;
}

/** The text with its comments and `#if 0` blocks turned to spaces, their line ends too. */
export function withoutComments(text: string): string {
  const comments = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\/\*[\s\S]*?\*\/|\/\/.*/g;
  const code = text.replace(comments, (match) => (match[0] === "/" ? blank(match) : match));
  return code.replace(
    /^[ \t]*#[ \t]*if[ \t]+0[ \t\r]*\n(?:(?![ \t]*#[ \t]*(?:if|el|endif)).*\r?\n)*[ \t]*#[ \t]*(?:endif|else)/gm,
    blank,
  );
}

/** As withoutComments, and the insides of literals too, so that every brace is a real one. */
export function bareCode(text: string): string {
  return withoutComments(text).replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'/g, blank);
}

function blank(text: string): string {
  return " ".repeat(text.length);
}

export function linesOf(text: string): Line[] {
  let to = 0;
  return (withoutComments(text).match(/[^\n]*\n|[^\n]+/g) ?? [""]).map((code) => {
    to += code.length;
    return { raw: text.slice(to - code.length, to), code };
  });
}

/** The lines as one text again, with `added`, whose lines end in "\n", in place of `removed` lines from `at`. */
export function spliceLines(lines: string[], at: number, removed: number, added: string): string {
  const end = lineEndOf(lines.join(""));
  const head = lines.slice(0, at).join("");
  const gap = added && head && !head.endsWith("\n") ? end : "";
  return head + gap + added.replaceAll("\n", end) + lines.slice(at + removed).join("");
}

/** Each line without its comments and spaces. */
export function comparableLines(text: string): string[] {
  return linesOf(text).map(comparable);
}

export function comparable({ code }: Line): string {
  return code.replace(/\s+/g, "");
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

function lineEndOf(text: string): string {
  return text.split("\r\n").length * 2 > text.split("\n").length + 1 ? "\r\n" : "\n";
}

/** Replaces spans that are in order and do not overlap. */
export function replaceSpans(text: string, spans: Span[], replacement: string): string {
  return spans.reduceRight((result, { from, to }) => result.slice(0, from) + replacement + result.slice(to), text);
}
