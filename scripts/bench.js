// npm run bench: bundles bench/ and runs it.
import { fileURLToPath } from "node:url";
import "./bootstrap.js";

const { build } = await import("esbuild");
await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["bench/main.ts", "bench/measure.ts"],
  outdir: "node_modules/.cache/bench",
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "error",
});
await import(new URL("../node_modules/.cache/bench/main.js", import.meta.url).href);
