// Bundles src/ into dist/. Each lazy import() becomes a chunk, so a command loads only what it uses.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const generator = createHash("sha256");
const inputs = ["src/policy", "templates/generated", "policies"].flatMap((folder) =>
  readdirSync(join(root, folder))
    .sort()
    .map((name) => join(folder, name)),
);
for (const file of [...inputs, "src/spec/abi.ts", "src/spec/parameters.ts"])
  generator.update(readFileSync(join(root, file)));
const id = generator.digest("hex");

/** @type {import("esbuild").BuildOptions} */
const common = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  define: { GENERATOR_ID: JSON.stringify(id) },
  logLevel: "error",
};

// The shipped policies are compiled here, so that no command has to load the compiler for them.
const stamp = join(dist, "policies/generator");
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== id) {
  const outfile = join(dist, `precompile-${process.pid}.mjs`);
  try {
    await build({ ...common, entryPoints: ["src/policy/precompile.ts"], outfile });
    (await import(pathToFileURL(outfile).href)).precompile();
    writeFileSync(stamp, id);
  } finally {
    rmSync(outfile, { force: true });
  }
}

const { outputFiles } = await build({
  ...common,
  entryPoints: { cli: "src/commands/main.ts", library: "src/commands/library.ts" },
  outdir: dist,
  splitting: true,
  write: false,
});

// Two runs may bundle at once, so each file appears whole, and the entry point last.
mkdirSync(dist, { recursive: true });
const names = new Set(outputFiles.map((file) => basename(file.path)));
const entryLast = outputFiles.toSorted(
  (a, b) => Number(a.path.endsWith("/cli.js")) - Number(b.path.endsWith("/cli.js")),
);
for (const file of entryLast) {
  writeFileSync(`${file.path}.${process.pid}`, file.contents);
  renameSync(`${file.path}.${process.pid}`, file.path);
}
// A run that began before this may still load its old chunks. A package must hold none of them.
const keepSince = process.env.npm_lifecycle_event === "prepare" ? Infinity : Date.now() - 3_600_000;
for (const name of readdirSync(dist).filter((each) => each.endsWith(".js") && !names.has(each))) {
  const written = statSync(join(dist, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (written < keepSince) rmSync(join(dist, name), { force: true });
}
