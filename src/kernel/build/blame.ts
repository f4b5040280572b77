// Whose fault a failed build is: stf's, the tree's or the compiler's. The object that failed is compiled without the patch.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { withScratch } from "../../host/files.ts";
import { Journal } from "../../host/journal.ts";
import { withLock } from "../../host/lock.ts";
import { checkWorkFolder, type Workspace } from "../../host/workspace.ts";
import type { HostFix } from "../description.ts";
import { Draft } from "../patch/draft.ts";
import { openTree, type Tree } from "../source/tree.ts";
import { configure } from "./compile.ts";
import { buildFolderAt } from "./folder.ts";
import { applyHostFixes, fixesShownBy } from "./host-fixes.ts";
import { BuildError, make } from "./make.ts";
import { mirror } from "./mirror.ts";
import type { Recipe } from "./recipe.ts";

interface Suspects {
  recipe: Recipe;
  /** The tarball or folder that the recipe's tree came from. */
  source: string;
  /** The same kernel as nobody has edited it. */
  untouched: string | undefined;
  fixes: HostFix[];
}

/** The same error, with a first line of its fix that says whose fault it is, where that can be told. */
export async function blame(error: BuildError, suspects: Suspects, work: Workspace): Promise<BuildError> {
  const [, refusal, fix] = /error: #error "(Shortest Task First [^"]*): ([^":]*)"/.exec(error.output) ?? [];
  if (refusal)
    return new BuildError(
      { message: refusal, fix: `In the kernel's .config, ${fix}. Then build again.` },
      error.output,
    );
  const object = /\*\*\* \[(?:[^\]\s]+:\d+: )?([^\]\s]+\.[os])\]/.exec(error.output)?.[1];
  const finding =
    object && object !== "vmlinux.o"
      ? await work.journal.stage("Compile the same without the patch", () => findFault(object, suspects, work))
      : linkFault(error.output);
  return finding ? new BuildError({ message: error.message, fix: `${finding}\n  ${error.fix}` }, error.output) : error;
}

function linkFault(output: string): string | undefined {
  return /(undefined reference to|multiple definition of) .stf_/.test(output)
    ? "This is stf's fault: the link fails on a name of its own. Please report it."
    : undefined;
}

async function findFault(failed: string, suspects: Suspects, work: Workspace): Promise<string | undefined> {
  const { recipe, source, untouched } = suspects;
  const { tree, kernel, toolchain } = recipe;
  // The patch's own object is not in the unpatched tree, so one that includes the same headers stands in.
  const object = [failed, ...kernel.build.first].find((each) => hasSourceOf(tree, each));
  if (!object) return undefined;
  const output = await complaintOf(tree, object, suspects, work);
  if (output === undefined) return `This is stf's fault: ${object} compiles without the patch. Please report it.`;

  if (/\.h: No such file/.test(output))
    return `This is your tree's fault: ${object} needs a header that the tree lacks, without the patch too.`;
  const compiler = `This is the compiler's fault: gcc ${toolchain.release} fails on ${object}`;
  const crashed = /internal compiler error|unrecognized command.line option/.test(output);
  if (crashed || (untouched && realpathSync(untouched) === realpathSync(source)))
    return `${compiler} without the patch too. ${kernel.compiler.advice}`;
  if (!untouched)
    return `This is not stf's fault: ${object} fails without the patch too. If you have edited the file above, it is your tree's; if not, the compiler's.`;
  const clean = await openTree(untouched, tree.unused, work);
  if (!hasSourceOf(clean, object))
    return `This is your tree's fault: ${object} is yours, and fails without the patch too.`;
  return (await complaintOf(clean, object, suspects, work)) === undefined
    ? `This is your tree's fault: ${object} fails without the patch too, and compiles in the untouched source.`
    : `${compiler} in the untouched source too. ${kernel.compiler.advice}`;
}

function hasSourceOf({ root }: Tree, object: string): boolean {
  return ["c", "S"].some((ending) => existsSync(join(root, object.replace(/o$/, ending))));
}

/** What make says if the object does not compile. It works in a folder of its own, so that the real build stays incremental. */
function complaintOf(
  tree: Tree,
  object: string,
  { recipe, fixes }: Suspects,
  work: Workspace,
): Promise<string | undefined> {
  const quiet = { ...work, journal: new Journal() };
  return withScratch(checkWorkFolder(work.folder), (scratch) =>
    withLock(join(scratch, "build"), quiet.journal, async (lock) => {
      const folder = buildFolderAt(join(scratch, "build"), recipe, lock);
      for (const made = [...fixes]; ; ) {
        const draft = new Draft(tree.root);
        applyHostFixes(draft, made);
        mirror(tree, draft.changes(), folder.tree);
        try {
          await configure(folder, recipe.config, quiet);
          await make(folder, [`-j${work.cores}`, object]);
          return undefined;
        } catch (error) {
          if (!(error instanceof BuildError)) throw error;
          const more = fixesShownBy(error.output, recipe.kernel.hostFixes, made);
          if (more.length === 0) return error.output;
          made.push(...more);
        }
      }
    }),
  );
}
