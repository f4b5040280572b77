import { ensureTools } from "../../src/setup/install.ts";
import { TOOL_NAMES } from "../../src/setup/tools.ts";

/** Bundles the command once, and installs every Debian package that a test needs. */
export default async function setup() {
  await import("../../scripts/bootstrap.js");
  await ensureTools(TOOL_NAMES);
}
