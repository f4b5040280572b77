// What a user's C program has and lacks, from its text.
import { basename, dirname, join, normalize } from "node:path";
import { readIfPresent } from "../../host/files.ts";
import { bareCode, withoutComments } from "../../kernel/patch/c-source.ts";

export interface ProgramSource {
  /** The sources and the headers that they reach, by their paths beside the first. */
  files: Map<string, Buffer>;
  /** Every name in an #include. */
  included: Set<string>;
  /** The text of all files, without comments and literals. */
  code: string;
  /** Headers beside the sources that stf's own stand in for. */
  setAside: string[];
}

/** A copy of a system's header fits no other libc, and the demos' header must follow the kernel's numbers. */
const NOT_THEIR_OWN = /include\s*<bits\/posix_opt\.h>|define\s+__NR_restart_syscall|stf sets these to the numbers/;

export function readProgram(sources: string[]): ProgramSource {
  const program: ProgramSource = { files: new Map(), included: new Set(), code: "", setAside: [] };
  const seen = new Set<string>();
  const take = (folder: string, name: string, isSource: boolean): boolean => {
    const bytes = readIfPresent(join(folder, name));
    if (!bytes || seen.has(name)) return Boolean(bytes);
    seen.add(name);
    const text = bytes.toString("latin1");
    if (!isSource && NOT_THEIR_OWN.test(text)) return program.setAside.push(name) > 0;
    program.files.set(name, bytes);
    program.code += `${bareCode(text)}\n`;
    for (const [, header = ""] of withoutComments(text).matchAll(/^\s*#\s*include(?:_next)?\s*["<]([^">]+)/gm)) {
      program.included.add(header);
      if (!take(folder, join(dirname(name), header), false))
        sources.some((source) => take(dirname(source), normalize(header), false));
    }
    return true;
  };
  for (const source of sources) take(dirname(source), basename(source), true);
  return program;
}

export function readsInput({ code, files }: ProgramSource): boolean {
  return (
    /\b(v?w?scanf|getw?char(_unlocked)?|gets|stdin|STDIN_FILENO)\b|\b(readv?|fdopen|dup2?)\s*\(\s*0\b/.test(code) ||
    [...files.values()].some((bytes) => bytes.includes("/dev/stdin"))
  );
}

export function startsCommands({ code }: ProgramSource): boolean {
  return /\b(system|popen|exec[lv]p?e?|posix_spawnp?)\s*\(/.test(code);
}

/** The flags that tell templates/user/prelude.h what the program has. */
export function preludeFlags({ code, included }: ProgramSource): string[] {
  const includesUnistd = [...included].some((name) => /^unistd\.h$|(^|\/)(task|d)_params\.h$/.test(name));
  // The prelude may include a system header before the program asks for these.
  const features = [...code.matchAll(/^\s*#\s*define\s+(_\w+_SOURCE|_FILE_OFFSET_BITS)\b[ \t]*(\w*)/gm)];
  return [
    ...(/\bstruct\s+d_params\s*\{/.test(code) ? ["-DSTF_HAS_STRUCT"] : []),
    ...(includesUnistd ? ["-DSTF_INCLUDES_UNISTD"] : []),
    ...features.map(([, name, value]) => `-D${name}=${value}`),
  ];
}
