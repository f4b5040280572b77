// Which files of a kernel tree a build takes.

/** Configuring reads these from every folder, and make descends into many that it builds nothing in. */
const KBUILD = /(^|\/)(Kconfig|Makefile|Kbuild)[^/]*$/;
export const UNUSED = new RegExp(
  [
    "^(Documentation|LICENSES|net|sound|samples|rust|virt|crypto)/",
    "^io_uring/.*c$",
    "^tools/(?!include/|arch/x86/|scripts/)",
    "^arch/(?!x86/)[^/]+/",
    "^arch/x86/(kvm|hyperv|um|crypto|math-emu)/",
    "^include/(dt-bindings|sound|drm|media|rdma|soc|linux/(mfd|platform_data|mlx[45]))/(?!x86/)",
    "^scripts/dtc/",
    "^fs/(?!proc/|ramfs/|ext2/|iomap/|sysfs/|kernfs/|devpts/|notify/|debugfs/|tracefs/)[^/]+/",
    "^drivers/(?!(base|char|tty|clocksource|rtc|ata|pci|cdrom)/|(scsi|video|firmware|block|idle)/[^/]+$)[^/]+/",
  ].join("|"),
);

/** Whether stf's own configs for 6.1 can need this file. It is about a sixth of the tree. */
export function isNeeded(path: string): boolean {
  return !UNUSED.test(path) || KBUILD.test(path);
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
