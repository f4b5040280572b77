// What Linux 2.6.38.1 needs to build with today's tools. Each fix is made only where the tree needs it.
import { withoutComments } from "./c-source.ts";
import type { Draft } from "./draft.ts";

export function fixForHost(draft: Draft, gcc: number | undefined): string[] {
  const fixes: string[] = [];
  const rewrite = (file: string, why: string, change: (text: string) => string): void => {
    const text = draft.read(file);
    if (text === undefined || change(text) === text) return;
    draft.write(file, change(text));
    draft.results.push({ file, status: "ok", why });
    fixes.push(`${file}: ${why}`);
  };

  rewrite("kernel/timeconst.pl", "Perl 5.22 and later refuse defined(@array)", (text) =>
    text.replace(/\bdefined\s*\(\s*(@\w+)\s*\)/g, "$1"),
  );

  const definitions = withoutComments(draft.read("arch/x86/kernel/ptrace.c") ?? "");
  rewrite(
    "arch/x86/include/asm/ptrace.h",
    "gcc 4.9 and later want these prototypes to match their definitions",
    (text) =>
      text.replace(
        /^(extern\s+)((?:long|void)\s+(syscall_trace_(?:enter|leave))\s*\()/gm,
        (whole, head: string, rest: string, name: string) =>
          new RegExp(`asmregparm\\s+\\w+\\s+${name}\\s*\\(`).test(definitions) ? `${head}asmregparm ${rest}` : whole,
      ),
  );

  const header = `include/linux/compiler-gcc${gcc}.h`;
  if (gcc !== undefined && gcc > 4 && draft.read(header) === undefined) {
    draft.write(header, "#include <linux/compiler-gcc4.h>\n");
    fixes.push(`${header}: the tree knows no gcc after 4`);
  }
  return fixes;
}
