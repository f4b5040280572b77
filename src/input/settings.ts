import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../support/errors.ts";
import { readDocument } from "./text.ts";

const PATHS = ["source", "config", "toolchain", "image", "work", "course", "clean"] as const;
const KEYS = ["name", "id", "kernel", "policy", "mirror", ...PATHS] as const;
const FILES = ["stf.yaml", "stf.yml", "stf.json"];

/** What a settings file may hold. Each is also the flag of the same name, which wins. */
export type Settings = Partial<Record<(typeof KEYS)[number], string>>;

/** Reads the given file, or else the one in `folder`, if any. Its paths start from its own folder. */
export async function readSettings(folder: string, given?: string): Promise<Settings> {
  const found = given ? [given] : FILES.map((name) => join(folder, name)).filter(existsSync);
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
    const text = fields[key]?.text(key);
    if (text === undefined) continue;
    const isPath = PATHS.some((path) => path === key) || (key === "policy" && /[./]/.test(text));
    settings[key] = isPath ? resolve(dirname(file), text.replace(/^~(?=\/|$)/, homedir)) : text;
  }
  return settings;
}
