/** Bad input or a missing tool: shown without a stack trace, with exit status 2. */
export class UserError extends Error {
  readonly fix: string;

  constructor(cause: string, fix: string) {
    super(cause);
    this.fix = fix;
  }
}

/** A check that had to pass before the command could go on: exit status 1. */
export class CheckError extends UserError {}

export const FREE_SPACE =
  "Free some space, or choose a folder on another disk with --work. Then run the command again.";

const SYSTEM_ERRORS: Record<string, [cause: string, fix: string]> = {
  ENOSPC: ["the disk is full", FREE_SPACE],
  EDQUOT: ["your disk quota is used up", FREE_SPACE],
  EFBIG: ["the file size limit is reached", FREE_SPACE],
  ENOENT: ["there is no such file or folder", "Check the path."],
  EACCES: ["permission is denied", "Choose a path that you may use; --work moves the work folder."],
  EPERM: ["the operation is not permitted", "Choose a path that you may use; --work moves the work folder."],
  EROFS: ["the file system is read-only", "Choose a path that you may write to; --work moves the work folder."],
  EISDIR: ["it is a folder", "Give the path of a file."],
  ENOTDIR: ["a part of the path is not a folder", "Check the path."],
  EEXIST: ["a file is in the way", "Move it, or choose another path."],
  ENAMETOOLONG: ["the name is too long", "Choose a shorter path."],
  ELOOP: ["its symbolic links form a loop", "Check the path."],
};

/** For a step whose failure only means that there is no result. */
export function orNothing<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Words any failure that is the user's to mend. Anything else is a bug, and gives undefined. */
export function explain(error: unknown): UserError | undefined {
  if (error instanceof UserError) return error;
  if (!(error instanceof Error)) return undefined;
  const { code, path } = error as NodeJS.ErrnoException;
  const known = SYSTEM_ERRORS[code ?? ""];
  return known && new UserError(path ? `${path}: ${known[0]}` : known[0], known[1]);
}
