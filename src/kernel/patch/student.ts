import { UserError } from "../../host/errors.ts";

export interface Student {
  name?: string | undefined;
  id?: string | undefined;
}

const MAX_LENGTH = 100;
/** `uname -r` holds 64 bytes, the version included. */
const MAX_LOCAL_VERSION = 48;
const GREEK = "αβγδεζηθικλμνξοπρςστυφχψω";
const LATIN = "a v g d e z i th i k l m n x o p r s s t y f ch ps o".split(" ");

export function checkStudent(student: Student): Student {
  for (const [flag, text] of Object.entries(student)) {
    if (text !== undefined && (text.trim() === "" || text.length > MAX_LENGTH || /\p{Cc}/u.test(text))) {
      throw new UserError(
        `the ${flag} must be one line of 1 to ${MAX_LENGTH} characters`,
        `Correct --${flag}, or "${flag}" in the settings file.`,
      );
    }
  }
  return { name: student.name?.trim(), id: student.id?.trim() };
}

/** The end of each call's log line. */
export function signature({ name, id }: Student): string {
  const parts = [name, id].filter(Boolean);
  return parts.length > 0 ? `, in the kernel of ${parts.join(", ")}` : "";
}

/** kbuild passes LOCALVERSION through make and the shell unquoted, so it gets only plain ASCII. */
export function localVersion(base: string, { name, id }: Student): string {
  const extra = [id, name].map((text) => slug(text ?? "")).filter((part) => part && !`${base}-`.includes(`-${part}-`));
  return [base, ...extra].join("-").slice(0, MAX_LOCAL_VERSION).replace(/-$/, "");
}

function slug(text: string): string {
  const plain = text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ου", "ou");
  const latin = plain.replace(/[α-ω]/g, (letter) => LATIN[GREEK.indexOf(letter)] ?? "");
  return latin.replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
}
