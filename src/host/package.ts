import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json"))) folder = dirname(folder);
  return folder;
}

const root = findRoot();

/** The path of a file that ships with stf. Nothing is ever written there. */
export function shipped(...path: string[]): string {
  return join(root, ...path);
}

export function readShipped(...path: string[]): string {
  return readFileSync(shipped(...path), "utf8");
}

export function packageVersion(): string {
  return (JSON.parse(readShipped("package.json")) as { version: string }).version;
}

/** Fills a template's `{{name}}` places in one pass, so that a value is never read as a template. */
export function fillTemplate(template: string, values: Record<string, string>): string {
  return readShipped("templates", template).replace(/\{\{(\w+)\}\}/g, (_, name: string) => {
    const value = values[name];
    if (value === undefined) throw new Error(`${template} wants a value for ${name}`);
    return value;
  });
}
