// Finds the hand-ins in what the command line names, and gives each student a row.
import { basename, dirname, join, relative } from "node:path";
import { UserError } from "../../host/errors.ts";
import { statOf } from "../../host/files.ts";
import { printable, someOf } from "../../host/words.ts";
import { readBzImage } from "../../kernel/bzimage.ts";
import { type HandInSearch, inFolder, type Place, placesAt } from "./folder.ts";
import { claimOf, claimsKernel, type Found } from "./found.ts";
import { CLASS_LIMITS, HAND_IN_LIMITS, unpackKernels } from "./unpack.ts";

/** One row of the results. It has a kernel, or else a problem. */
export interface HandIn extends Pick<Found, "kernel" | "problem"> {
  /** Its path, which goes on into any archives. */
  file: string;
  /** The same from the class's folder. */
  name: string;
  /** The student's folder or archive, which may have several rows. */
  owner: string;
}

type Note = (text: string) => void;

const NO_KERNEL = "it holds no file named bzImage";

export async function findHandIns(paths: string[], search: HandInSearch): Promise<HandIn[]> {
  const handIns: HandIn[] = [];
  const seen = new Set<string>();
  for (const path of paths) {
    const places = placesAt(path, search.scratch);
    if (places.length === 0) handIns.push(...(await inArchive(path, search)));
    for (const place of places) {
      // Several paths that have lost their bytes may each name all of them.
      if (place.shown !== path && seen.has(place.shown)) continue;
      seen.add(place.shown);
      handIns.push(...(await handInsAt(place, paths.length === 1 && places.length === 1, search)));
    }
  }
  if (handIns.length > 0) return handIns;
  throw new UserError(
    `${someOf(paths)} ${paths.length > 1 ? "hold" : "holds"} no file named bzImage`,
    "Give a bzImage, a kernel's tree, or hand-ins that have one.",
  );
}

async function handInsAt(place: Place, isAlone: boolean, search: HandInSearch): Promise<HandIn[]> {
  const { shown, path } = place;
  const note: Note = (text) => search.work.journal.note(printable(text));
  const found = await foundAt(place, isAlone, search);
  const claim = claimOf(basename(shown));
  const isStray = found.length === 0 && !statOf(path)?.isDirectory();
  // As from "stf grade */bzImage*".
  if (isStray && (claim === "compressed" || (claim === "side" && !isAlone))) {
    if (!isAlone) note(`  Not taken for a hand-in: ${shown}.`);
    return [];
  }
  if (isStray || found[0]?.kernel === path) {
    if (isAlone) checkKernel(place);
    return [{ file: shown, name: shown, owner: shown, kernel: path }];
  }
  const rows = rowsOf(found, isAlone ? note : undefined).map(({ parts, owner, kernel, problem }) => {
    const file = join(shown, ...parts);
    return { file, name: (isAlone && parts.join("/")) || file, owner: join(shown, ...owner), kernel, problem };
  });
  return rows.length > 0 || isAlone ? rows : [{ file: shown, name: shown, owner: shown, problem: NO_KERNEL }];
}

async function foundAt({ shown, path }: Place, isAlone: boolean, search: HandInSearch): Promise<Found[]> {
  const { scratch, work } = search;
  if (statOf(path)?.isDirectory()) return inFolder(path, search);
  const limits = isAlone ? { limits: CLASS_LIMITS, inner: HAND_IN_LIMITS } : { limits: HAND_IN_LIMITS };
  return statOf(path)?.isFile() ? unpackKernels(path, { scratch, work, ...limits }, basename(shown)) : [];
}

function checkKernel({ shown, path }: Place): void {
  try {
    readBzImage(path);
  } catch (error) {
    if (error instanceof UserError) error.message = error.message.replace(path, () => shown);
    throw error;
  }
}

/** A row's own `file` names it again, even if that goes through an archive. */
async function inArchive(path: string, search: HandInSearch): Promise<HandIn[]> {
  let [outer, places] = [path, [] as Place[]];
  while (places.length === 0 && outer !== dirname(outer)) {
    outer = dirname(outer);
    places = placesAt(outer, search.scratch);
  }
  const archive = places.find((place) => statOf(place.path)?.isFile());
  const all = archive ? await handInsAt(archive, true, search) : [];
  const within = all.filter(({ file }) => !/^\.\.(\/|$)/.test(relative(path, file)));
  if (within.length > 0) return within;
  throw new UserError(
    `${path}: there is no such file or folder`,
    "Give a bzImage, a kernel's tree, an archive or a folder of hand-ins.",
  );
}

/** A folder, an archive or a file that may be one student's. */
interface Group {
  name: string;
  parts: string[];
  all: Found[];
  /** Whole or damaged. */
  kernels: Found[];
  problems: Found[];
  spares: Found[];
}

/** Among several hand-ins, one without a kernel is listed too, so that no student goes missing. */
function rowsOf(found: Found[], note: Note | undefined, level = 0): (Found & { owner: string[] })[] {
  const groups = groupsOf(found, level);
  const [only] = groups;
  const isDeeper = ({ parts, kernel, problem }: Found): boolean =>
    Boolean(kernel ?? problem) && parts.length > level + 1;
  // A class may come wrapped in one folder.
  if (only && groups.length === 1 && only.all.some(isDeeper)) return rowsOf(only.all, note, level + 1);

  const sure = groups.filter(({ kernels, problems }) => kernels.length + problems.length > 0);
  const holding = sure.length > 0 ? sure : groups.filter(({ spares }) => spares.length > 0);
  const isClass = note && holding.length > 1;
  const rows = (isClass ? groups : holding).flatMap((group) =>
    bestOf(group).map((row) => ({ ...row, owner: group.parts })),
  );

  const others = groups.filter((group) => !holding.includes(group)).map(({ name }) => name);
  if (!isClass && rows.length > 0 && others.length > 0)
    note?.(`  Taken as one hand-in. No bzImage is in ${someOf(others, 30)}.`);
  const strays = found.flatMap(({ parts, isStray }) => (isStray && parts.length === level + 1 ? parts.slice(-1) : []));
  if (isClass && strays.length > 0) note(`  Not taken for hand-ins: ${someOf(strays, 30)}.`);
  for (const { kernels, problems } of groups)
    for (const { parts, problem } of problems.slice(kernels.length > 0 ? 0 : 1))
      note?.(`  ${parts.join("/")}: ${problem}.`);
  return rows;
}

function groupsOf(found: Found[], level: number): Group[] {
  const byName = new Map<string, Found[]>();
  for (const each of found) {
    const { parts, kernel, problem, isStray } = each;
    if (isStray ? parts.length <= level + 1 : parts.length <= level && !kernel && !problem) continue;
    const name = parts[level] ?? "";
    const all = byName.get(name) ?? [];
    byName.set(name, all);
    all.push(each);
  }
  return [...byName]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, all]) => {
      const told = all
        .filter(({ kernel, problem }) => kernel ?? problem)
        .sort((a, b) => (a.parts.join("/") < b.parts.join("/") ? -1 : 1));
      const sure = told.filter(({ isSpare }) => !isSpare);
      const kernels = sure.filter(({ kernel, parts }) => kernel ?? claimsKernel(parts.at(-1) ?? ""));
      return {
        name,
        parts: all[0]?.parts.slice(0, level + 1) ?? [],
        all,
        kernels,
        problems: sure.filter((each) => !kernels.includes(each)),
        spares: told.filter(({ isSpare }) => isSpare),
      };
    });
}

function bestOf({ name, parts, kernels, problems, spares }: Group): Found[] {
  const standIn = {
    parts: /archive|compressed/.test(claimOf(name)) ? parts : [...parts, "bzImage"],
    problem: NO_KERNEL,
  };
  const choices = [kernels, problems.slice(0, 1), spares.filter(({ kernel }) => kernel), spares.slice(0, 1)];
  return choices.find(({ length }) => length > 0) ?? [standIn];
}
