// npm test: the linter and the type checker, then vitest. With arguments, vitest alone, given those.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import "./bootstrap.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const args = process.argv.slice(2);
const checks = args.length > 0 ? [] : [["biome", "check", "--error-on-warnings", "."], ["tsc"]];
const env = { ...process.env, STF_BUILD_AHEAD: args.length > 0 ? "" : "1" };

for (const [tool, ...rest] of [...checks, ["vitest", "run", ...args]]) {
  const { status } = spawnSync(`node_modules/.bin/${tool}`, rest, { cwd: root, stdio: "inherit", env });
  if (status !== 0) process.exit(status ?? 1);
}
