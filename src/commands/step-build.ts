// From options to a kernel that is ready to boot.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { attach, expectBugReport } from "../host/bug-report.ts";
import { cacheKey, fileIdentity, statOf, writeWhole } from "../host/files.ts";
import { note } from "../host/progress.ts";
import { type ToolName, toolsNeeded } from "../host/tools.ts";
import { chooseConfig, type Profile } from "../kernel/config.ts";
import { isCourseConfig } from "../kernel/course.ts";
import type { Changes } from "../kernel/draft.ts";
import { assertApplies, type Plan, planPatch } from "../kernel/plan.ts";
import { UNUSED } from "../kernel/prune.ts";
import { DOWNLOADED_COMPILER, downloadsIn } from "../kernel/select.ts";
import { type Built, buildKernel } from "../kernel/store.ts";
import { openToolchain, type Toolchain } from "../kernel/toolchain.ts";
import { openTree, type Tree } from "../kernel/tree.ts";
import type { Options } from "./options.ts";
import { type Prepared, provideSource, UNPROVEN } from "./step-choose.ts";

export interface BuiltKernel extends Built {
  tree: Tree;
  plan: Plan;
}

export interface BuildRequest {
  profile: Profile;
  /** What later stages will need, to be installed along with the rest. */
  tools?: ToolName[];
  /** Changes the patch before it is built. The tests break kernels with this. */
  alter?(changes: Changes, root: string): void;
}

export async function build(
  prepared: Prepared,
  options: Options,
  { profile, tools = [], alter }: BuildRequest,
): Promise<BuiltKernel> {
  const { kernel, source, student } = prepared;
  const { version } = kernel;
  const { work, jobs } = options;
  if (version === "2.6.38.1") {
    note(`  ${UNPROVEN}`);
    expectBugReport(work);
  }
  const configFile = options.config
    ? resolve(options.config)
    : version === "2.6.38.1"
      ? courseConfig(prepared)
      : undefined;
  const config = chooseConfig(version, profile, configFile, student);
  await provideSource(prepared, options, [
    ...toolsNeeded("to build", ...(version === "6.1" ? ["to build 6.1"] : [])),
    ...tools,
  ]);
  const toolchain = await findToolchain(prepared, options);
  const inputs = `source ${source}\nconfig ${configFile ?? `stf's own (${profile})`}\ncompiler ${toolchain.gcc}, gcc ${toolchain.release}`;
  attach("inputs", inputs);
  if (configFile || version === "2.6.38.1") note(inputs.replace(/^/gm, "  "));

  const buildFrom = async (whole: boolean): Promise<BuiltKernel> => {
    const tree = await openTree(source, work, whole);
    const plan = planPatch(tree.root, { ...prepared, gcc: Number.parseInt(toolchain.release, 10) });
    attach(
      "patch",
      [
        ...plan.edits.map(({ file, status, why }) => `${status} ${file}: ${why}`),
        ...plan.replaced,
        ...plan.warnings,
      ].join("\n"),
    );
    assertApplies(plan, kernel);
    for (const line of [...plan.replaced, ...plan.warnings, ...plan.hostFixes]) note(`  ${line}`);
    alter?.(plan.changes, tree.root);
    return {
      ...(await buildKernel({ version, tree, changes: plan.changes, config, toolchain, work, jobs })),
      tree,
      plan,
    };
  };
  const needsWhole = join(work, "sources", `${cacheKey(fileIdentity(source), UNUSED.source)}.needs-whole`);
  if (version !== "6.1" || configFile || existsSync(needsWhole)) return buildFrom(true);
  return buildFrom(false).catch(async (error: { lacksFile?: boolean }) => {
    if (!error.lacksFile) throw error;
    note("  This release needs a file that stf leaves out for speed. Going on with the whole tree.");
    const built = await buildFrom(true);
    writeWhole(needsWhole, "");
    return built;
  });
}

/** That of the student's own tree, or else the course's. */
function courseConfig({ source, course }: Prepared): string | undefined {
  const own = join(source, ".config");
  return statOf(source)?.isDirectory() && isCourseConfig(own) ? own : course.config;
}

export async function findToolchain(
  { kernel: { version }, course }: Pick<Prepared, "kernel" | "course">,
  options: Options,
): Promise<Toolchain> {
  const { work, download, mirror, anyCompiler = false } = options;
  let place = options.toolchain;
  if (version === "2.6.38.1") {
    place ??= course.toolchain ?? [join(downloadsIn(work), DOWNLOADED_COMPILER)].find(existsSync);
    if (!place && download) place = await (await import("../kernel/kernel-org.ts")).downloadCompiler(work, mirror);
  }
  return openToolchain({ version, place, anyCompiler, work });
}
