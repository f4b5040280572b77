// Brings a checkout's node_modules and dist up to date. It may use nothing but Node itself.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

// Under "npm install -g" or "npm pack --dry-run", npm hands those flags down to our own npm as variables.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|dry.run|omit)$/i.test(name)),
);

/** @param {string} path @returns {number} */
function modified(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** @param {string} folder @returns {number} */
function newestIn(folder) {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  return Math.max(...names.map((name) => modified(join(folder, name))));
}

/** @param {string} command @param {string[]} args @param {string} fix */
export function must(command, args, fix) {
  // Standard output belongs to --json.
  if (spawnSync(command, args, { cwd: root, env, stdio: ["ignore", 2, 2] }).status === 0) return;
  console.error(`stf: could not set itself up.\n  ${fix}`);
  process.exit(2);
}

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`stf: Node.js ${process.versions.node} is too old.\n  Install Node.js 20.19 or later.`);
  process.exit(2);
}

if (modified("node_modules/.package-lock.json") < modified("package-lock.json") - 5000) {
  console.error("Installing npm packages...");
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  must("npm", args, `Run "npm ci" in ${root} to see why.`);
}
if (
  modified("dist/cli.js") <
  Math.max(...["src", "patches", "policies", "qemu", "scripts", "templates/generated"].map(newestIn))
) {
  must(process.execPath, ["scripts/bundle.js"], "Mend the error above.");
}
