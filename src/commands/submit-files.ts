// Which kernel files a hand-in holds: the patch's, and those that the student changed before it.
import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { readIfPresent, statOf } from "../host/files.ts";
import { note } from "../host/progress.ts";
import { bytesOf } from "../kernel/draft.ts";
import { isMadeByBuild } from "../kernel/ignored.ts";
import { releaseOf } from "../kernel/release.ts";
import { COURSE_TARBALL, DEBIAN_TARBALL, downloadsIn } from "../kernel/select.ts";
import { openTree, sourceFiles } from "../kernel/tree.ts";
import type { BuiltKernel } from "./step-build.ts";
import type { Prepared } from "./step-choose.ts";

export interface KernelFile {
  path: string;
  bytes: Buffer;
  /** Whether the student had made or changed it before the patch. */
  own: boolean;
}

/** More changes than this are not an assignment: the two trees are different kernels. */
const MAX_OWN = 100;
/** The calls' names, and the two fixes for today's tools. */
const ASSIGNMENT_3 =
  /(set|get)_task_params|\bd_params\b|estimated_runtime|dummy_sys|if \(!@val\)|extern asmregparm long syscall_trace_enter/;
const SOURCE_NAME = /\.[chS]$|\.(tbl|pl)$|(^|\/)(Makefile|Kbuild|Kconfig)[^/]*$/;

export async function kernelFiles(
  prepared: Prepared,
  { plan, tree }: BuiltKernel,
  { clean, work }: { clean?: string | undefined; work: string },
): Promise<KernelFile[]> {
  const own = await ownFiles(prepared, releaseOf(tree.root), clean, work);
  const patched = [...plan.files].map(([path, text]) => [path, bytesOf(text)] as const);
  // In a tree that was patched in place, stf's own changes differ from the clean source too.
  const isOurs = (path: string): boolean =>
    plan.whole.includes(path) || (plan.files.has(path) && !plan.changes.has(path));
  if (own.size === 0 && prepared.kernel.version === "2.6.38.1")
    note(
      "  The source is untouched, so the hand-in has no Assignment 3 of yours. If you have one, give it as --source.",
    );
  return [...new Map([...own, ...patched])]
    .map(([path, bytes]) => ({ path, bytes, own: own.has(path) && !isOurs(path) }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

async function ownFiles(
  { source, kernel, course }: Prepared,
  release: string | undefined,
  given: string | undefined,
  work: string,
): Promise<Map<string, Buffer>> {
  const known = kernel.version === "6.1" ? [DEBIAN_TARBALL] : [course.tarball, join(downloadsIn(work), COURSE_TARBALL)];
  const clean = given === undefined ? known.find((path) => path && statOf(path)) : resolve(given);
  if (clean && realpathSync(clean) === realpathSync(source)) return new Map();

  const theirs = (await openTree(source, work, true)).root;
  const base = clean && (await openTree(clean, work, true)).root;
  const comparable = base && releaseOf(base) === release ? base : undefined;
  if (given !== undefined && !comparable)
    throw new UserError(`--clean ${given} is not Linux ${release}`, "Give the source that your tree started from.");
  if (!comparable)
    note(
      "  There is no untouched source to compare with, so your files are found by the calls' names. --clean gives one.",
    );

  const found = new Map<string, Buffer>();
  for (const path of sourceFiles(theirs)) {
    const bytes = readIfPresent(join(theirs, path));
    if (!bytes) continue;
    const before = comparable ? readIfPresent(join(comparable, path)) : undefined;
    if (comparable ? before?.equals(bytes) : !ASSIGNMENT_3.test(bytes.toString("latin1"))) continue;
    if (!before && isMadeByBuild(theirs, path)) continue;
    if (before || (SOURCE_NAME.test(path) && !bytes.includes(0))) found.set(path, bytes);
    else note(`  ${path} is left out: it is no kernel source.`);
  }
  if (found.size > MAX_OWN)
    throw new UserError(
      `${found.size} files of ${source} differ from ${clean}, such as ${[...found.keys()][0]}`,
      "Give --clean the source that your tree started from.",
    );
  return found;
}
