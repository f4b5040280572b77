// Changes that an old tree needs to build with today's tools. Each is made only when a tool shows its symptom.
import { join } from "node:path";
import { readCache, writeWhole } from "../../host/files.ts";
import { attempt } from "../../host/process.ts";
import type { HostFix } from "../description.ts";
import { bytesOf, Draft } from "../patch/draft.ts";
import type { Tree } from "../source/tree.ts";

/** Returns the fixes that changed something: a student may have made one already. */
export function applyHostFixes(draft: Draft, fixes: HostFix[]): HostFix[] {
  return fixes.filter((fix) => {
    const text = draft.read(fix.file) ?? "";
    if (fixed(text, fix) === text) return false;
    draft.write(fix.file, fixed(text, fix));
    draft.results.push({ file: fix.file, status: "ok", why: fix.why });
    return true;
  });
}

function fixed(text: string, { replace }: HostFix): string {
  return replace.reduce((each, [pattern, replacement]) => each.replace(new RegExp(pattern, "gm"), replacement), text);
}

/** The fixes whose symptoms are in a tool's output, other than those that were `made` and have not helped. */
export function fixesShownBy(output: string, known: HostFix[], made: HostFix[] = []): HostFix[] {
  return known
    .flatMap((fix) => {
      const match = new RegExp(fix.symptom).exec(output);
      return match ? [{ ...fix, file: fix.file.replace("$1", match[1] ?? "") }] : [];
    })
    .filter((fix) => !made.some(({ file }) => file === fix.file));
}

/** Without a build: the fixes whose probe fails on the tree's file with their symptom, and passes on the fixed one. */
export async function probedFixes(root: string, known: HostFix[]): Promise<HostFix[]> {
  const found: HostFix[] = [];
  for (const fix of known) {
    const [text, [command, ...args] = []] = [new Draft(root).read(fix.file), fix.probe];
    if (text === undefined || !command) continue;
    const { output } = await attempt(command, args, { input: bytesOf(text) });
    if (fixesShownBy(output, [fix]).length === 0) continue;
    if ((await attempt(command, args, { input: bytesOf(fixed(text, fix)) })).ok) found.push(fix);
  }
  return found;
}

/** What the last build of a tree needed. With `compiler`, only if that one built it. */
export function rememberedFixes(tree: Tree, work: string, compiler?: string): HostFix[] {
  const memo = readCache<{ compiler: string; fixes: HostFix[] }>(memoOf(tree, work));
  return memo && (compiler ?? memo.compiler) === memo.compiler ? memo.fixes : [];
}

/** So that the next build neither fails first nor recompiles all that includes a fixed header. */
export function rememberFixes(tree: Tree, work: string, compiler: string, fixes: HostFix[]): void {
  writeWhole(memoOf(tree, work), JSON.stringify({ compiler, fixes }));
}

function memoOf({ name }: Tree, work: string): string {
  return join(work, "sources", `${name}.host-fixes.json`);
}
