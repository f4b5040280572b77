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
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .sort()
    .map((name) => join(folder, name))
    .filter((file) => statSync(join(root, file)).isFile()),
);
const others = [
  "src/spec/abi.ts",
  "src/spec/parameters.ts",
  "src/host/words.ts",
  "scripts/bundle.js",
  "package-lock.json",
];
for (const file of [...inputs, ...others]) generator.update(readFileSync(join(root, file)));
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

/**
 * A policy is compiled without TypeScript's lib.*.d.ts files, whose text is almost half of ts-morph.
 * @type {import("esbuild").Plugin}
 */
const withoutLibraries = {
  name: "without-libraries",
  setup: (bundler) =>
    bundler.onLoad({ filter: /ts-morph-common\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace("return libFiles;", "return [];"),
    })),
};

// The shipped policies are compiled here, so that no command has to load the compiler for them.
const stamp = join(dist, "policies/generator");
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== id) {
  const outfile = join(dist, `precompile-${process.pid}.mjs`);
  try {
    await build({ ...common, entryPoints: ["src/policy/compile/precompile.ts"], outfile });
    (await import(pathToFileURL(outfile).href)).precompile();
    await bundleCompiler();
    writeFileSync(stamp, id);
  } finally {
    rmSync(outfile, { force: true });
  }
}

/** The compiler and ts-morph as one function, which src/policy/compiler-bundle.ts calls. */
async function bundleCompiler() {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["src/policy/compile/compile.ts"],
    format: "cjs",
    packages: "bundle",
    external: ["*/host/errors.ts", "*/host/package.ts", "source-map-support"],
    minify: true,
    plugins: [withoutLibraries],
    write: false,
  });
  // Node.js reads ASCII several times as fast as UTF-8, and esbuild leaves other letters in comments and patterns.
  const code = (outputFiles[0]?.text ?? "").replace(
    /[^\0-\x7f]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const name = createHash("sha256").update(code).digest("hex");
  const file = join(dist, "compiler.cjs");
  writeFileSync(
    `${file}.${process.pid}`,
    `// ${name}\n(function (module, require, __filename, __dirname) {\n${code}\n})`,
  );
  renameSync(`${file}.${process.pid}`, file);
}

// Nearly every command loads these, and Node.js is slow to find and read their many small files.
const inlined = ["commander", "fastest-levenshtein", "picocolors", "tinyqueue", "yaml"];
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const { outputFiles } = await build({
  ...common,
  packages: "bundle",
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  // Those that are CommonJS require Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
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
