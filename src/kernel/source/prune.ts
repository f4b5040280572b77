// Which files of a kernel tree a build takes.

/** Configuring reads these from every folder, and make descends into many that it builds nothing in. */
const KBUILD = /(^|\/)(Kconfig|Makefile|Kbuild)[^/]*$/;

/** Tells whether a build can need a file, by a description's patterns of those that it cannot. */
export function neededBut(unused: string[]): (path: string) => boolean {
  const pattern = new RegExp(unused.join("|"));
  return (path) => unused.length === 0 || !pattern.test(path) || KBUILD.test(path);
}

const PRODUCT_FOLDERS =
  /^(\.git|\.tmp_[^/]*|\.kunit|include\/(config|generated)|arch\/[^/]+\/include\/generated|arch\/i386)$/;
const PRODUCTS = new RegExp(
  [
    String.raw`\.(o|a|ko|cmd|d|tmp|orig|rej|swp|mod\.c)$|~$`,
    String.raw`^(\.config.*|\.version|\.tmp_.*|\.missing-syscalls\.d|vmlinux.*|System\.map|Module\.symvers|include/linux/version\.h)$`,
    String.raw`(^|/)modules\.(order|builtin.*)$`,
    String.raw`^scripts/kconfig/(zconf\.(tab|hash)|lex\.zconf)\.c$`,
  ].join("|"),
);

export function isSourceFolder(path: string): boolean {
  return !PRODUCT_FOLDERS.test(path);
}

/** Leaves out what an earlier make left in a user's tree. kbuild writes `.name.cmd` beside most of it. */
export function withoutProducts(files: string[]): string[] {
  const made = new Set(
    files.filter((file) => file.endsWith(".cmd")).map((file) => file.replace(/\.([^/]+)\.cmd$/, "$1")),
  );
  return files.filter((file) => !PRODUCTS.test(file) && !made.has(file));
}
