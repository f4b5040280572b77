// From a chosen source and a compiled policy to a bzImage.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheKey, fileIdentity, statOf, writeWhole } from "../../host/files.ts";
import { type ToolName, toolsNeeded } from "../../host/tools.ts";
import { checkWorkFolder, type Workspace } from "../../host/workspace.ts";
import type { Calls } from "../../spec/job.ts";
import { ownCalls } from "../assignment3/own-calls.ts";
import type { Profile } from "../description.ts";
import type { Changes } from "../patch/draft.ts";
import { assertApplies, type Ingredients, type Plan, planAsIs, planPatch } from "../patch/plan.ts";
import { isCourseConfig } from "../source/course.ts";
import { provideSource } from "../source/provide.ts";
import type { Selection } from "../source/select.ts";
import { untouchedSource } from "../source/source.ts";
import { openTree, type Tree } from "../source/tree.ts";
import { chooseConfig } from "./config.ts";
import { fixesShownBy, rememberedFixes, rememberFixes } from "./host-fixes.ts";
import type { Recipe } from "./recipe.ts";
import { type Stored, storedKernel } from "./store.ts";
import { type CompilerRequest, findToolchain } from "./toolchain.ts";

export interface BuildOrder extends Omit<Ingredients, "kernel" | "hostFixes"> {
  selection: Selection;
  profile: Profile;
  /** A whole .config. */
  config?: string;
  compiler: CompilerRequest;
  /** Build the tree with none of stf's scheduler. Its calls' numbers are read from it, unless they are given. */
  asIs?: { calls: Calls | undefined };
  /** Keep what gdb needs. A tree that is built as it is always has that. */
  symbols?: boolean;
  /** What later stages will need, to be installed along with the rest. */
  tools?: ToolName[];
  /** Changes the patch before it is built. The tests break kernels with this. */
  alter?(changes: Changes, root: string): void;
}

export interface Built extends Stored {
  /** The tarball or folder that it was built from. */
  source: string;
  tree: Tree;
  plan: Plan;
}

export async function buildKernel(order: BuildOrder, work: Workspace): Promise<Built> {
  const { kernel } = order.selection;
  const { journal } = work;
  checkWorkFolder(work.folder);
  if (kernel.caveat && !order.asIs) {
    journal.note(`  ${kernel.caveat}`);
    journal.bugReport.folder = work.folder;
  }
  const configFile = order.config ? resolve(order.config) : foundConfig(order);
  const config = chooseConfig(kernel, order.profile, configFile, order.student);
  const tools = [...toolsNeeded("to build"), ...kernel.build.tools, ...(order.tools ?? [])];
  const source = await provideSource(order.selection, tools, work);
  const toolchain = await findToolchain(order.selection, order.compiler, work);
  const told = `source ${source}\nconfig ${configFile ?? `stf's own (${order.profile})`}\ncompiler ${toolchain.gcc}, gcc ${toolchain.release}`;
  journal.bugReport.attach("inputs", told);
  if (configFile || kernel.course) journal.note(told.replace(/^/gm, "  "));

  const inputs = { source, config, toolchain };
  const { unused = [] } = kernel.source;
  const needsWhole = join(work.folder, "sources", `${cacheKey(fileIdentity(source), unused.join("|"))}.needs-whole`);
  if (unused.length === 0 || configFile || existsSync(needsWhole)) return buildTree([], order, inputs, work);
  return buildTree(unused, order, inputs, work).catch(async (error: { lacksFile?: boolean }) => {
    if (!error.lacksFile) throw error;
    journal.note("  This release needs a file that stf leaves out for speed. Going on with the whole tree.");
    const built = await buildTree([], order, inputs, work);
    writeWhole(needsWhole, "");
    return built;
  });
}

/** Builds again after each fix for the host's tools, until there is a bzImage or an error that no fix is known for. */
async function buildTree(
  unused: string[],
  order: BuildOrder,
  { source, config, toolchain }: Pick<Built, "source"> & Pick<Recipe, "config" | "toolchain">,
  work: Workspace,
): Promise<Built> {
  const { kernel, course } = order.selection;
  const tree = await openTree(source, unused, work);
  const remembered = rememberedFixes(tree, work.folder, toolchain.identity);
  const moreEdits = order.profile.startsWith("smp") ? kernel.smpEdits : [];
  const ownNumbers = order.asIs && (order.asIs.calls ?? ownCalls(tree.root, kernel, order.generated.description));
  const symbols = order.symbols || Boolean(order.asIs);
  let fixes = remembered;
  const told = new Set<string>();
  for (;;) {
    const plan = ownNumbers
      ? planAsIs(tree.root, ownNumbers, fixes, moreEdits)
      : planPatch(tree.root, { ...order, kernel, hostFixes: fixes, moreEdits });
    const remarks = [...plan.replaced, ...plan.warnings, ...plan.hostFixes];
    const edits = plan.edits.map(({ file, status, why }) => `${status} ${file}: ${why}`);
    work.journal.bugReport.attach("patch", [...edits, ...remarks].join("\n"));
    assertApplies(plan, kernel);
    for (const line of remarks.filter((each) => !told.has(each))) work.journal.note(`  ${line}`);
    for (const line of remarks) told.add(line);
    order.alter?.(plan.changes, tree.root);
    const recipe = { kernel, tree, changes: plan.changes, config, toolchain, symbols };
    try {
      const stored = await storedKernel(recipe, work);
      if (!stored.cached) rememberFixes(tree, work.folder, toolchain.identity, fixes);
      return { ...stored, source, tree, plan };
    } catch (error) {
      const [{ BuildError }, { blame }] = await Promise.all([import("./make.ts"), import("./blame.ts")]);
      if (!(error instanceof BuildError) || !error.isTidy) throw error;
      // Since the last build, an edit of the tree may have made one of its fixes wrong.
      const inherited = fixes.filter((fix) => remembered.includes(fix));
      const outdated = fixesShownBy(error.output, inherited);
      const more = fixesShownBy(error.output, kernel.hostFixes, fixes);
      fixes = [...fixes.filter(({ file }) => !outdated.some((fix) => fix.file === file)), ...more];
      if (more.length + outdated.length > 0) continue;
      if (order.asIs || (unused.length > 0 && error.lacksFile)) throw error;
      const untouched = untouchedSource(kernel, course, work.folder);
      throw await blame(error, { recipe, source, untouched, fixes }, work);
    }
  }
}

/** That of the student's own tree, or else the course's. */
function foundConfig({ selection: { kernel, source, course }, asIs }: BuildOrder): string | undefined {
  const own = join(source, ".config");
  // A hand-written scheduler may have options of its own, which stf's config would turn off.
  if (!kernel.course) return asIs && statOf(own)?.isFile() ? own : undefined;
  return statOf(source)?.isDirectory() && isCourseConfig(own) ? own : course.config;
}
