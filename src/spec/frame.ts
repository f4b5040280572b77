/** One call on a stopped kernel's stack. `file` starts from the top of the kernel's tree. */
export interface Frame {
  function: string;
  file: string;
  line: number;
  /** The kernel only found its address on the stack, perhaps left there by an earlier call. */
  guess?: boolean;
}

export function describeFrame({ function: name, file, line, guess }: Frame): string {
  return `${guess ? "perhaps " : ""}${name} (${file}:${line})`;
}

/** The innermost frame that is not one of the kernel's own helpers, such as a list operation or a lock. */
export function culpritFrame(frames: Frame[]): Frame | undefined {
  return (
    frames.find(({ file }) => !/^(arch|include|lib|kernel\/(locking|spinlock|panic|printk))\b/.test(file)) ?? frames[0]
  );
}
