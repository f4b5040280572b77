import { join } from "node:path";
import { decompressorOf } from "../host/archive/archive.ts";
import { explain } from "../host/errors.ts";
import { statOf } from "../host/files.ts";
import { thisSystem } from "../host/system.ts";
import { FOR_TESTS, installCommand, locate, packagesFor, TOOL_NAMES, toolOf, toolsNeeded } from "../host/tools.ts";
import { checkWorkFolder } from "../host/workspace.ts";
import { chooseConfig } from "../kernel/build/config.ts";
import { findToolchain } from "../kernel/build/toolchain.ts";
import { COURSE_KERNEL, KERNELS } from "../kernel/kernels.ts";
import { findCourseFiles } from "../kernel/source/course.ts";
import { type Selection, selectKernel } from "../kernel/source/select.ts";
import { debianPackage, debianTarball } from "../kernel/source/source.ts";
import { printJson } from "../present/json.ts";
import { colour } from "../present/terminal/colour.ts";
import { table } from "../present/terminal/table.ts";
import type { Invocation } from "./invocation.ts";
import { compiledPolicy } from "./steps/build.ts";
import { chooseImage } from "./steps/guest.ts";

/** Installs nothing. It fails, with exit status 2, only for what "stf test" cannot do without. */
export default async function doctor({ flags, work: given }: Invocation): Promise<boolean> {
  const [work, system] = [{ ...given, mayInstall: false }, thisSystem()];
  const problems: string[] = [];
  const attempt = async <T>(check: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await check();
    } catch (error) {
      const known = explain(error);
      if (!known) throw error;
      problems.push(`${known.message}. ${known.fix}`);
      return undefined;
    }
  };
  const found = await attempt(() => findCourseFiles(process.cwd(), flags.course));
  const course = found ?? findCourseFiles(process.cwd(), undefined);
  const selection = await attempt(() => selectKernel({ ...flags, course: found && flags.course }, work));
  const required = [
    ...toolsNeeded("to build", "to boot"),
    ...((selection && (await attempt(() => toolsFor(selection)))) ?? []),
  ];
  await attempt(() => checkWorkFolder(work.folder));
  if (selection) {
    const { kernel } = selection;
    const compilerToCome = flags.download && kernel.compiler.download && !flags.toolchain && !course.toolchain;
    if (!compilerToCome && (locate("gcc") || flags.toolchain))
      await attempt(() => findToolchain(selection, { ...flags, download: false }, work));
    if (flags.config) await attempt(() => chooseConfig(kernel, "fast", flags.config, {}));
    await attempt(() => chooseImage(selection, flags.image));
  }
  if (flags.policy) await attempt(() => compiledPolicy(flags.policy, work.folder));

  const sources = KERNELS.filter(({ source }) => source.debian?.systems.includes(system.id)).flatMap(
    (kernel) => debianPackage(kernel) ?? [],
  );
  const tools = [...TOOL_NAMES.map(toolOf), ...sources].map((tool) => ({
    tool,
    path: locate(tool),
    required: required.includes(tool.name),
  }));
  // Another kernel's source is large, and this run does not want it.
  const missing = tools.filter(
    ({ tool, path, required }) => !path && (required || (tool.needed !== FOR_TESTS && !sources.includes(tool))),
  );
  const ok = problems.length === 0 && !missing.some(({ required }) => required);
  const wanted = missing.map(({ tool }) => tool);
  const install = wanted.length > 0 ? installCommand(wanted, system) : undefined;
  const note = `${COURSE_KERNEL.caveat}\nTo do so, run "stf test --kernel ${COURSE_KERNEL.version}"; away from the course's machines, add --download.\nIf that fails, it leaves ${join(work.folder, "bug-report.txt")}.`;
  if (!ok) process.exitCode = 2;
  if (flags.json) {
    const listed = tools.map(({ tool: { name, needed }, path, required }) => ({ name, path, needed, required }));
    const [kernel, source] = [selection?.kernel.version, selection?.source];
    printJson({ ok, kernel, source, tools: listed, course, problems, install, work: work.folder, note });
    return ok;
  }
  const state = (path: string | undefined, isRequired = false): string =>
    path ? colour.green("ok") : isRequired ? colour.red("MISSING") : "absent";
  const toolRows = tools.map(({ tool, path, required }) => [
    state(path, required),
    tool.name,
    tool.needed,
    path ?? `in ${packagesFor([tool], system)}`,
  ]);
  const courseRows = Object.entries(course).map(([name, path]) => [state(path), name, path ?? ""]);
  const parts = [
    selection &&
      `Kernel: Linux ${selection.kernel.version} from ${selection.source}, because ${selection.why}.\nWork folder: ${work.folder}`,
    table(["", "tool", "needed", ""], toolRows),
    table(["", "the course's", ""], courseRows),
    ...problems.map((problem) => `Problem: ${problem}`),
    install && `To install what is missing:\n  ${install}`,
    note,
    ok ? 'All that "stf test" needs is here.' : '"stf test" cannot run yet.',
  ];
  work.journal.tell(parts.filter(Boolean).join("\n\n"));
  return ok;
}

/** The names of the tools that this kernel and this source need. */
function toolsFor({ kernel, source, download }: Selection): string[] {
  const debian = source === debianTarball(kernel) && kernel.source.debian?.name;
  const unpacker = debian || download ? "xz" : statOf(source)?.isFile() && decompressorOf(source);
  return [...kernel.build.tools, debian, unpacker].filter((name) => typeof name === "string");
}
