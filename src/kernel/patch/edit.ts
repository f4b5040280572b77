/**
 * One change to a kernel file, placed by what a line says and never by its number. Spacing, line
 * ends and comments do not count when lines are compared.
 */
export interface Edit {
  file: string;
  /** One whole line, which must match exactly once. */
  anchor: string;
  /** Narrows the search to the function or struct that starts on the line holding this text. */
  within?: string;
  place: "before" | "after" | "instead";
  text: string;
  /** What an earlier stf wrote in its place. A tree that it patched gets `text` for that. */
  was?: string;
  why: string;
}

export type EditStatus = "ok" | "missing-file" | "no-match" | "ambiguous";

export interface EditResult {
  file: string;
  status: EditStatus;
  why: string;
  anchor?: string;
}
