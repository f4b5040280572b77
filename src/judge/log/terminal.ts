import { withPlainSpaces } from "../../spec/pasted.ts";

/** The escape character: raw, or as syslog and `cat -v` spell it. */
const ESCAPE = String.raw`(?:\x1b|#033|\^\[)`;
/** Colours and cursor moves, the choice of a character set, and a window's title. */
const CODES = new RegExp(String.raw`${ESCAPE}(?:\[[\d;:?]*[A-Za-z]|\(B|\][^\x07]{0,200}\x07)`, "g");
const SUSPECT = new RegExp(String.raw`${ESCAPE}|#015|\^M|[\u00a0\u202f\ufeff]`);

/** A line of a log without what a terminal, syslog or a paste added to it. */
export function cleanLine(line: string): string {
  if (!SUSPECT.test(line)) return line;
  // Files that were joined with cat keep their byte-order marks.
  return withPlainSpaces(line.replace(CODES, "").replace(/^\ufeff|(?:#015|\^M){1,2}$/g, ""));
}
