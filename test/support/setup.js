import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { ensureTools } from "../../src/host/install.ts";
import { TOOL_NAMES } from "../../src/host/tools.ts";
import { WORK } from "./work.js";

const BIN = fileURLToPath(new URL("../../bin/stf.js", import.meta.url));

/** Bundles the command once, and installs every Debian package that a test needs. */
export default async function setup() {
  await import("../../scripts/bootstrap.js");
  await ensureTools(TOOL_NAMES);
  return process.env.STF_BUILD_AHEAD ? buildAhead() : undefined;
}

/** The kernels of the last tests are built with the CPU time that the others leave. A test that needs one waits for it. */
function buildAhead() {
  const stop = new AbortController();
  const build = (flag) =>
    execa("nice", ["-n", "19", process.execPath, BIN, "build", "--kernel", "6.1", flag], {
      cwd: tmpdir(),
      env: { STF_WORK: WORK },
      cancelSignal: stop.signal,
      reject: false,
    });
  const builds = build("--image=any").then(() => build("--debug"));
  return async () => {
    stop.abort();
    await builds;
  };
}
