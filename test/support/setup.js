import { join } from "node:path";
import { ensureTools } from "../../src/host/install.ts";
import { Journal } from "../../src/host/journal.ts";
import { withLock } from "../../src/host/lock.ts";
import { TOOL_NAMES } from "../../src/host/tools.ts";
import { workspace } from "./workspace.js";

/** Bundles the command once, and installs every Debian package that a test needs. */
export default async function setup() {
  await import("../../scripts/bootstrap.js");
  const work = { ...workspace(), journal: new Journal(process.stderr) };
  await withLock(join(work.folder, "tools"), work.journal, () => ensureTools(TOOL_NAMES, work));
}
