import type { Draft } from "../patch/draft.ts";

const HEADER_FOLDERS = ["include", "include/linux", "include/asm-generic", "arch/x86/include/asm"];
const USUAL_FOLDERS = ["kernel", "arch/x86/kernel", "fs", "init", "ipc", "lib", "mm"];
/** Nobody puts a system call in these. */
const ELSEWHERE =
  /^(\..*|arch|block|crypto|drivers|firmware|net|samples|security|sound|usr|Documentation|kernel\/stf)$/;

/**
 * The files that may hold a student's calls. Any other folder counts only if kbuild can build it:
 * hand-ins also keep backups, test programs and the guest's unistd.h inside the tree.
 */
export function studentFiles(draft: Draft): string[] {
  const isBuilt = (folder: string): boolean =>
    ["Makefile", "Kbuild"].some((name) => /^\s*obj-/m.test(draft.read(`${folder}/${name}`) ?? ""));
  const others = [...draft.folders(""), ...draft.folders("kernel")].filter(
    (folder) => !ELSEWHERE.test(folder) && isBuilt(folder),
  );
  const folders = [...new Set([...USUAL_FOLDERS, ...others])];
  return [
    ...[...HEADER_FOLDERS, ...folders].flatMap((folder) => draft.list(folder, ".h")),
    ...folders.flatMap((folder) => draft.list(folder, ".c")),
  ];
}
