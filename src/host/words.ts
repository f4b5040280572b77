import { closest, distance } from "fastest-levenshtein";

/** "Did you mean ...?" if a known word is near, else the list of known words. */
export function suggest(word: string, known: readonly string[]): string {
  const near = closest(word.toLowerCase(), known);
  const isNear = distance(word.toLowerCase(), near) <= Math.max(2, word.length / 3);
  return isNear ? `Did you mean "${near}"?` : `Choose from: ${known.join(", ")}.`;
}

/** The form in which keys and keywords are compared. */
export function fold(word: string): string {
  return word
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\u200b-]/g, "");
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function seconds(us: number): string {
  return `${(us / 1e6).toFixed(3)} s`;
}

export function millis(us: number): string {
  return `${(us / 1000).toFixed(1)} ms`;
}

/** Text from a file or a guest, made safe to show on one line of a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "?");
}

/** A word of a command that is shown for the user to paste. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** "a, b, c and 7 more". */
export function someOf(words: string[], most = 5): string {
  return `${words.slice(0, most).join(", ")}${words.length > most ? ` and ${words.length - most} more` : ""}`;
}
