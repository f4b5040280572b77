import { join } from "node:path";
import { decompressorOf } from "../host/archive.ts";
import { explain } from "../host/errors.ts";
import { statOf } from "../host/files.ts";
import { installCommand, locate, TOOL_NAMES, TOOLS, type ToolName, toolsNeeded } from "../host/tools.ts";
import { chooseConfig } from "../kernel/config.ts";
import { findCourseFiles } from "../kernel/course.ts";
import { DEBIAN_TARBALL, selectKernel } from "../kernel/select.ts";
import { colour } from "../present/colour.ts";
import { printJson } from "../present/json.ts";
import { table } from "../present/table.ts";
import { type Options, tell } from "./options.ts";
import { findToolchain } from "./step-build.ts";
import { compiledPolicy, UNPROVEN } from "./step-choose.ts";
import { chooseImage } from "./step-guest.ts";

const FIRST_BUILD = "stf test --kernel 2.6.38.1";

/** Installs nothing. It fails, with exit status 2, only for what "stf test" cannot do without. */
export default async function doctor(_: string[], options: Options): Promise<boolean> {
  // Reading a tarball's version would otherwise install its decompressor.
  process.env.STF_NO_INSTALL = "1";
  const problems: string[] = [];
  const attempt = async <T>(check: () => Promise<T>): Promise<T | undefined> =>
    check().catch((error: unknown) => {
      const known = explain(error);
      if (!known) throw error;
      problems.push(`${known.message}. ${known.fix}`);
      return undefined;
    });
  const course =
    (await attempt(async () => findCourseFiles(process.cwd(), options.course))) ??
    findCourseFiles(process.cwd(), undefined);
  const selection = await attempt(() => selectKernel(options, course));
  const required: ToolName[] = toolsNeeded(
    "to build",
    "to boot",
    ...(selection?.kernel.version === "6.1" ? ["to build 6.1"] : []),
  );
  const unpacker = selection && (await attempt(async () => unpackerOf(selection.source)));
  if (unpacker) required.push(unpacker);
  const tools = TOOL_NAMES.map((name) => ({
    name,
    path: locate(name),
    needed: TOOLS[name].needed,
    required: required.includes(name) && (name !== "linux-source-6.1" || selection?.source === DEBIAN_TARBALL),
  }));
  await attempt(async () => (await import("../kernel/build-folder.ts")).checkWorkFolder(options.work));
  const compilerToCome =
    options.download && selection?.kernel.version === "2.6.38.1" && !options.toolchain && !course.toolchain;
  if (selection && !compilerToCome && (locate("gcc") || options.toolchain))
    await attempt(() => findToolchain({ ...selection, course }, { ...options, download: false }));
  if (selection && options.config)
    await attempt(async () => chooseConfig(selection.kernel.version, "fast", options.config, {}));
  if (selection) await attempt(() => chooseImage({ ...selection, course }, options));
  if (options.policy) await attempt(() => compiledPolicy(options));

  const missing = tools.filter(({ path, needed }) => !path && needed !== "for stf's own tests").map(({ name }) => name);
  const ok = problems.length === 0 && tools.every(({ path, required }) => path || !required);
  const install = missing.length > 0 ? installCommand(missing) : undefined;
  const unproven = `${UNPROVEN}\nTo do so, run "${FIRST_BUILD}"; away from the course's machines, add --download.\nIf that fails, it leaves ${join(options.work, "bug-report.txt")}.`;
  if (options.json) {
    printJson({
      ok,
      kernel: selection?.kernel.version,
      source: selection?.source,
      tools,
      course,
      problems,
      install,
      work: options.work,
      note: unproven,
    });
  } else {
    const state = (path: string | undefined, isRequired = false): string =>
      path ? colour.green("ok") : isRequired ? colour.red("MISSING") : "absent";
    tell(
      options,
      [
        selection &&
          `Kernel: Linux ${selection.kernel.version} from ${selection.source}, because ${selection.why}.\nWork folder: ${options.work}`,
        table(
          ["", "tool", "needed", ""],
          tools.map(({ name, path, needed, required }) => [
            state(path, required),
            name,
            needed,
            path ?? `in ${TOOLS[name].from}`,
          ]),
        ),
        table(
          ["", "the course's", ""],
          Object.entries(course).map(([name, path]) => [state(path), name, path ?? ""]),
        ),
        ...problems.map((problem) => `Problem: ${problem}`),
        install && `To install what is missing:\n  ${install}`,
        unproven,
        ok ? 'All that "stf test" needs is here.' : '"stf test" cannot run yet.',
      ]
        .filter(Boolean)
        .join("\n\n"),
    );
  }
  if (!ok) process.exitCode = 2;
  return ok;
}

/** A source that is not there yet is Debian's, or the one that --download gets. */
function unpackerOf(source: string): ToolName | undefined {
  const stats = statOf(source);
  if (!stats) return source === DEBIAN_TARBALL ? "xz" : "bzip2";
  return stats.isFile() ? decompressorOf(source)?.tool : undefined;
}
