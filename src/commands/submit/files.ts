// Which kernel files a hand-in holds: the patch's, and those that the student changed before it.
import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { readIfPresent } from "../../host/files.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Built } from "../../kernel/build/build.ts";
import { bytesOf } from "../../kernel/patch/draft.ts";
import { isMadeByBuild } from "../../kernel/source/ignored.ts";
import { releaseOf } from "../../kernel/source/release.ts";
import type { Selection } from "../../kernel/source/select.ts";
import { untouchedSource } from "../../kernel/source/source.ts";
import { openTree, sourceFiles } from "../../kernel/source/tree.ts";
import { callNames, type Description } from "../../policy/description.ts";

export interface KernelFile {
  path: string;
  bytes: Buffer;
  /** Whether the student had made or changed it before the patch. */
  own: boolean;
}

/** More changes than this are not an assignment: the two trees are different kernels. */
const MAX_OWN = 100;
/** What any year's Assignment 3 has, and the two fixes for today's tools. */
const ASSIGNMENT_3 = /\bd_params\b|dummy_sys|if \(!@val\)|extern asmregparm long syscall_trace_enter/;
const SOURCE_NAME = /\.[chS]$|\.(tbl|pl)$|(^|\/)(Makefile|Kbuild|Kconfig)[^/]*$/;

export async function kernelFiles(
  { kernel, course }: Pick<Selection, "kernel" | "course">,
  { plan, source, tree }: Pick<Built, "plan" | "source" | "tree">,
  given: string | undefined,
  policy: Description,
  work: Workspace,
): Promise<KernelFile[]> {
  const clean = given === undefined ? untouchedSource(kernel, course, work.folder) : resolve(given);
  const own = await ownFiles({ source, release: releaseOf(tree.root), clean, given }, policy, work);
  const patched = [...plan.files].map(([path, text]) => [path, bytesOf(text)] as const);
  // In a tree that was patched in place, stf's own changes differ from the clean source too.
  const isOurs = (path: string): boolean =>
    plan.whole.includes(path) || (plan.files.has(path) && !plan.changes.has(path));
  if (own.size === 0 && kernel.course)
    work.journal.note(
      "  The source is untouched, so the hand-in has no Assignment 3 of yours. If you have one, give it as --source.",
    );
  return [...new Map([...own, ...patched])]
    .map(([path, bytes]) => ({ path, bytes, own: own.has(path) && !isOurs(path) }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

interface Sources {
  source: string;
  release: string | undefined;
  /** The untouched source, and what --clean said if it comes from there. */
  clean: string | undefined;
  given: string | undefined;
}

/** Without an untouched source, a file is the student's if it names one of the policy's calls or fields. */
async function ownFiles(sources: Sources, policy: Description, work: Workspace): Promise<Map<string, Buffer>> {
  const { source, release, clean, given } = sources;
  if (clean && realpathSync(clean) === realpathSync(source)) return new Map();

  const theirs = (await openTree(source, [], work)).root;
  const base = clean && (await openTree(clean, [], work)).root;
  const comparable = base && releaseOf(base) === release ? base : undefined;
  if (given !== undefined && !comparable)
    throw new UserError(`--clean ${given} is not Linux ${release}`, "Give the source that your tree started from.");
  if (!comparable)
    work.journal.note(
      "  There is no untouched source to compare with, so your files are found by the calls' names. --clean gives one.",
    );

  const names = callNames(policy).map((name) => (name.includes("_") ? name : `sys_${name}`));
  // A field's name may well be one of Linux's too, so it counts only in the file that has task_struct.
  const fields = policy.parameters.map(({ field }) => field).filter((field) => field.includes("_"));
  const signs = new RegExp([ASSIGNMENT_3.source, ...names].join("|"));
  const isTheirs = (path: string, text: string): boolean =>
    signs.test(text) || (path === "include/linux/sched.h" && fields.some((field) => text.includes(field)));
  const found = new Map<string, Buffer>();
  for (const path of sourceFiles(theirs)) {
    const bytes = readIfPresent(join(theirs, path));
    if (!bytes) continue;
    const before = comparable ? readIfPresent(join(comparable, path)) : undefined;
    if (comparable ? before?.equals(bytes) : !isTheirs(path, bytes.toString("latin1"))) continue;
    if (!before && isMadeByBuild(theirs, path)) continue;
    if (before || (SOURCE_NAME.test(path) && !bytes.includes(0))) found.set(path, bytes);
    else work.journal.note(`  ${path} is left out: it is no kernel source.`);
  }
  if (found.size > MAX_OWN)
    throw new UserError(
      `${found.size} files of ${source} differ from ${clean}, such as ${[...found.keys()][0]}`,
      "Give --clean the source that your tree started from.",
    );
  return found;
}
