// Writes a hand-in as a tarball and as a folder, and never over anything of the user's own.
import { chmodSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import * as tar from "tar";
import { UserError } from "../../host/errors.ts";
import { filesBelow, readIfPresent, remove, sha256, statOf, withScratch, writeWhole } from "../../host/files.ts";

/** The tarball's one folder has a fixed name, so that its bytes do not depend on --out. */
const TOP = "hand-in";
const SUMS = "SHA256SUMS";
/** Any fixed date would do; tar and make complain of 1970. */
const DATE = new Date("2022-12-21T00:00:00Z");

export interface Places {
  tarball: string;
  folder: string;
}

export function placesFor(out: string): Places {
  const tarball = resolve(out);
  const folder = /^(.*[^/.])\.(tar\.gz|tgz)$/i.exec(tarball)?.[1];
  if (!folder) throw new UserError(`--out ${out} is not named like a tarball`, "Give a name such as hand-in.tar.gz.");
  return { tarball, folder };
}

/** An untouched hand-in may be replaced; with `force`, a changed one too. Anything else never is. */
export function checkPlaces({ tarball, folder }: Places, force: boolean): void {
  const refuse = (path: string, why: string, orElse = ""): never => {
    throw new UserError(`${path} is in the way: ${why}`, `Move it, or choose another --out${orElse}.`);
  };
  if (existsSync(tarball) && !isHandIn(tarball) && !(force && statOf(tarball)?.isFile()))
    refuse(tarball, "it is no hand-in that stf wrote", ", or give --force");
  if (!existsSync(folder) || (statOf(folder)?.isDirectory() && readdirSync(folder).length === 0)) return;
  const sums = readIfPresent(join(folder, SUMS))?.toString();
  if (!/ {2}demos\/task_params\.h$/m.test(sums ?? "")) refuse(folder, "it is no hand-in that stf wrote");
  const changed = filesBelow(folder).find(
    (path) => path !== SUMS && !sums?.includes(sumLine(path, readIfPresent(join(folder, path)) ?? Buffer.alloc(0))),
  );
  if (changed && !force) refuse(folder, `you have changed ${changed}`, ", or give --force. --notes adds to the README");
}

/** Returns the tarball's SHA-256. */
export async function pack(files: Map<string, Buffer>, { tarball, folder }: Places): Promise<string> {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  sorted.push([SUMS, Buffer.from(sorted.map(([path, bytes]) => sumLine(path, bytes)).join(""))]);
  return withScratch(dirname(tarball), async (cwd) => {
    for (const [path, bytes] of sorted) {
      writeWhole(join(cwd, TOP, path), bytes);
      chmodSync(join(cwd, TOP, path), 0o644);
    }
    const file = join(cwd, "plain.tar");
    tar.create(
      { cwd, file, sync: true, portable: true, mtime: DATE },
      sorted.map(([path]) => `${TOP}/${path}`),
    );
    const bytes = gzipSync(readFileSync(file), { level: 9 });
    writeWhole(tarball, bytes);
    remove(folder);
    renameSync(join(cwd, TOP), folder);
    return sha256(bytes);
  });
}

function sumLine(path: string, bytes: Buffer): string {
  return `${sha256(bytes)}  ${path}\n`;
}

function isHandIn(tarball: string): boolean {
  let found = false;
  try {
    tar.list({
      file: tarball,
      sync: true,
      onReadEntry: ({ path }) => {
        found ||= path === `${TOP}/${SUMS}`;
      },
    });
  } catch {
    return false;
  }
  return found;
}
