import { ensureTools } from "../../src/host/install.ts";
import { Journal } from "../../src/host/journal.ts";
import { TOOL_NAMES } from "../../src/host/tools.ts";
import { workspace } from "./workspace.js";

/** Bundles the command once, and installs every Debian package that a test needs. */
export default async function setup() {
  await import("../../scripts/bootstrap.js");
  await ensureTools(TOOL_NAMES, { ...workspace(), journal: new Journal(process.stderr) });
}
