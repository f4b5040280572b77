// npm test: the linter and the type checker, then all tests but the slow ones.
// With --slow, those. With other arguments, vitest alone, given them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import "./bootstrap.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const args = process.argv.slice(2);

/** Runs the commands side by side, and exits once they are over if one failed. @param {string[][]} commands */
async function run(...commands) {
  const ends = commands.map(([tool, ...rest]) =>
    once(spawn(`node_modules/.bin/${tool}`, rest, { cwd: root, stdio: "inherit" }), "close"),
  );
  const failed = (await Promise.all(ends)).find(([status]) => status !== 0);
  if (failed) process.exit(failed[0] ?? 1);
}

if (args.length === 0) {
  await run(["biome", "check", "--error-on-warnings", "."], ["tsc"]);
  await run(["vitest", "run", "--project", "unit", "--project", "booted"]);
} else if (args[0] === "--slow") {
  // Linking and booting keep only one core busy. Both runs write to this terminal, so neither may redraw it.
  const flags = ["--reporter=verbose", ...args.slice(1)];
  await run(...["slow-1", "slow-2"].map((project) => ["vitest", "run", "--project", project, ...flags]));
} else {
  await run(["vitest", "run", ...args]);
}
