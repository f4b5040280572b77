import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { homeOf } from "../host/home.ts";
import { suggest } from "../host/words.ts";
import { readDocument } from "./text.ts";
import type { Value } from "./value.ts";

const PATHS = ["source", "config", "toolchain", "image", "work", "course", "clean"] as const;
const KEYS = ["name", "id", "kernel", "policy", "mirror", ...PATHS] as const;
export const SETTINGS_FILES = ["stf.yaml", "stf.yml", "stf.json"];

/** The value of "image" that keeps the course's image from being used. */
export const NO_IMAGE = "none";

type Key = (typeof KEYS)[number];

/** What a settings file may hold. Each is also the flag of the same name, which wins. */
export type Settings = Partial<Record<Key, string>>;

/** The names that "kernel" and "policy" may have. */
export type KnownNames = Record<"kernel" | "policy", readonly string[]>;

/** Reads the given file, or else the one in `folder`, if any. Its paths start from its own folder. */
export async function readSettings(folder: string, choices: KnownNames, given?: string): Promise<Settings> {
  const found = given ? [given] : SETTINGS_FILES.map((name) => join(folder, name)).filter(existsSync);
  const [file] = found;
  if (!file) return {};
  if (found.length > 1)
    throw new UserError(`both ${found.join(" and ")} exist`, "Keep one, or choose with --settings.");
  const { parseDocuments } = await import("./document.ts");
  const [document, extra] = parseDocuments(
    readDocument(file),
    file,
    'Write "name: ..." and "id: ...", or delete the file.',
  );
  if (extra) throw extra.error("settings are one document", 'Remove the "---" above this line.');
  const fields = document?.fields("the settings", KEYS, { am: "id", student_id: "id", student_name: "name" }) ?? {};
  const settings: Settings = {};
  for (const key of KEYS) {
    const value = fields[key];
    if (value) settings[key] = readSetting(key, value, dirname(file), choices);
  }
  return settings;
}

function readSetting(key: Key, value: Value, folder: string, choices: KnownNames): string {
  const text = value.text(key);
  // A kernel may also be named by one of its releases.
  if (key === "kernel")
    return choices.kernel.includes(text.replace(/\.\d+$/, "")) ? text : readChoice(key, value, choices.kernel);
  if (key === "image" && text.toLowerCase() === NO_IMAGE) return NO_IMAGE;
  if (key === "policy" && !/\/|\.\w+$/.test(text)) {
    if (!choices.policy.includes(text.toLowerCase()) && existsSync(join(folder, `${text}.ts`)))
      throw value.error(`there is no policy "${text}"`, `Did you mean "${text}.ts"?`);
    return readChoice(key, value, choices.policy);
  }
  if (key !== "policy" && !PATHS.some((path) => path === key)) return text;
  if (/\p{Cc}/u.test(text)) throw value.error(`${key} "${text}" is not a path`, 'Write it on one line, with "/".');
  const path = text.replace(/^~([\w.-]*)(?=\/|$)/, (tilde, user: string) => homeOf(user) ?? tilde);
  return resolve(folder, path);
}

function readChoice(key: Key, value: Value, choices: readonly string[]): string {
  const text = value.text(key);
  const word = text.normalize("NFKC").toLowerCase().replace(",", ".");
  if (choices.includes(word)) return word;
  throw value.error(`there is no ${key} "${text}"`, suggest(word, choices));
}
