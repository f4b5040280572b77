// npm runs this before it packs a checkout or installs one from git, perhaps with no node_modules there yet.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { must } from "./bootstrap.js";

must(process.execPath, ["scripts/bundle.js"], "Mend the error above.");
const types = [
  "--noEmit",
  "false",
  "--noCheck",
  "--declaration",
  "--emitDeclarationOnly",
  "--rootDir",
  ".",
  "--outDir",
  "dist/types",
];
must("node_modules/.bin/tsc", types, "Mend the error above.");
dropLinkToTemporaryClone();

/**
 * "npm install -g git+…" prepares its temporary clone with a second npm, which inherits -g and so links the global
 * package to that clone. The first npm would then unpack through the link, into a folder that it is about to delete.
 * This script runs under both. Under the first, which runs it last, the link becomes the empty folder that npm expects.
 * Dependencies that npm had unpacked there meanwhile would be lost, which is why package.json bundles them.
 */
function dropLinkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isSecondNpm } = process.env;
  const here = realpathSync(".");
  if (!prefix || isSecondNpm || !basename(here).startsWith("git-clone")) return;
  const installed = join(prefix, "lib/node_modules/stf");
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(installed) !== here) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
