// npm test: the linter and the type checker, then all tests but the slow ones. With arguments, vitest alone, given those.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import "./bootstrap.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const args = process.argv.slice(2);
const checks = args.length > 0 ? [] : [["biome", "check", "--error-on-warnings", "."], ["tsc"]];
const chosen = args.length > 0 ? args : ["--project", "unit", "--project", "booted"];

for (const [tool, ...rest] of [...checks, ["vitest", "run", ...chosen]]) {
  const { status } = spawnSync(`node_modules/.bin/${tool}`, rest, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
