import { existsSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { UserError } from "../../host/errors.ts";
import { cachedValue, cacheKey, fileIdentity, namesIn, statOf, withScratch } from "../../host/files.ts";
import { shipped } from "../../host/package.ts";
import { attempt, firstError, which } from "../../host/process.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { Compiler, Kernel } from "../description.ts";
import { provideLibraries } from "../source/libraries.ts";
import type { Selection } from "../source/select.ts";
import { downloadsIn } from "../source/source.ts";

export interface Toolchain {
  gcc: string;
  /** Such as "4.9.2". */
  release: string;
  identity: string;
  /** All that make sees of the environment, so that no stray CFLAGS or ARCH has a say. */
  env: Record<string, string>;
  makeArgs: string[];
}

export interface CompilerRequest {
  /** A compiler's folder, or a gcc. */
  toolchain?: string;
  anyCompiler?: boolean;
  download?: boolean;
  mirror?: string;
}

/** The compiler that is asked for; else the course's or a downloaded one, for a kernel that has such; else the one on PATH. */
export async function findToolchain(
  { kernel, course }: Pick<Selection, "kernel" | "course">,
  request: CompilerRequest,
  work: Workspace,
): Promise<Toolchain> {
  const { download } = kernel.compiler;
  const earlier = download && [join(downloadsIn(work.folder), download.name)].find(existsSync);
  let place = request.toolchain ?? (kernel.course && course.toolchain) ?? earlier;
  if (!place && download && request.download)
    place = await (await import("../source/kernel-org.ts")).downloadCompiler(download, request.mirror, work);
  return openToolchain(kernel, place, request.anyCompiler ?? false, work.folder);
}

/** Refuses the compiler unless it can build this kernel. */
export async function openToolchain(
  { version, compiler }: Kernel,
  place: string | undefined,
  anyCompiler: boolean,
  work: string,
): Promise<Toolchain> {
  const { oldest, newest = Infinity, advice } = compiler;
  const gcc = place === undefined ? which("gcc") : findGcc(resolve(place));
  if (!gcc) throw new UserError(`there is no gcc ${place ? `in ${place}` : "on PATH"}`, advice);
  const identity = cacheKey(fileIdentity(gcc), process.env.LD_LIBRARY_PATH ?? "");
  const inherited = ["HOME", "TMPDIR", "LD_LIBRARY_PATH"].flatMap((name) =>
    process.env[name] ? [[name, process.env[name]]] : [],
  );
  const helpers = helperFolders(gcc);
  const path = [...(place ? [dirname(gcc), ...helpers] : []), process.env.PATH].join(delimiter);
  const env: Record<string, string> = { ...Object.fromEntries(inherited), PATH: path, LC_ALL: "C" };
  if (place)
    Object.assign(
      env,
      await provideLibraries([gcc, ...helpers.map((folder) => join(folder, "cc1"))], join(work, "libraries", identity)),
    );

  const memos = join(work, "compilers");
  const release = await cachedValue(join(memos, `${identity}.json`), () => probe(gcc, env, memos, advice));
  const major = Number.parseInt(release, 10);
  if (!anyCompiler && (major < oldest || major > newest)) {
    const cause =
      major < oldest
        ? `is too old for Linux ${version}`
        : `is not known to build Linux ${version}, which needs gcc ${newest}`;
    const anyway = major < oldest ? "" : " --any-compiler tries this one all the same.";
    throw new UserError(`${gcc} is gcc ${release}, which ${cause}`, advice + anyway);
  }
  return { gcc, release, identity, env, makeArgs: makeArgsFor(compiler, basename(gcc), major, path) };
}

function makeArgsFor(
  { flags = [], newest = Infinity, laterHostCc }: Compiler,
  name: string,
  major: number,
  path: string,
): string[] {
  const prefix = name.replace(/gcc(-[\d.]+)?$/, "");
  // A native gcc also goes by its target's name, and brings no linker of that name.
  const cross = prefix && which(`${prefix}ld`, path) ? [`CROSS_COMPILE=${prefix}`] : [];
  const cc = [name, ...flags.filter(({ since }) => major >= since).map((each) => each.flags)];
  // The build's own tools are compiled by "gcc", which is today's if the kernel's compiler has another name.
  const host = laterHostCc && (name !== "gcc" || major > newest) ? [`HOSTCC=${laterHostCc}`] : [];
  return [...cross, `CC=${cc.join(" ")}`, ...host];
}

/** Compiles and assembles one function for i386, in a folder below `parent`. Returns the compiler's release. */
async function probe(gcc: string, env: Record<string, string>, parent: string, advice: string): Promise<string> {
  const options = { env, extendEnv: false };
  const compiled = await withScratch(parent, (cwd) =>
    attempt(gcc, ["-m32", "-c", shipped("templates/compiler-probe.c"), "-o", "probe.o"], { ...options, cwd }),
  );
  const release = /^\d+(\.\d+)*/.exec((await attempt(gcc, ["-dumpversion"], options)).output)?.[0];
  if (!compiled.ok || !release)
    throw new UserError(`${gcc} cannot compile for i386: ${firstError(compiled.output)}`, advice);
  // kbuild puts this folder on every command line, unquoted.
  const headers = (await attempt(gcc, ["-print-file-name=include"], options)).output.trim();
  if (/^\/.*[ :]/.test(headers)) throw badPath(headers);
  return release;
}

/** The gcc in `place`, its bin/, or a bin/ up to two folders down, as in kernel.org's compilers. */
function findGcc(place: string): string | undefined {
  if (place.includes(delimiter)) throw badPath(place);
  const candidates = statOf(place)?.isFile()
    ? [place]
    : [0, 1, 2]
        .flatMap((depth) => below(place, depth))
        .flatMap((folder) => [...below(join(folder, "bin"), 1), join(folder, "gcc")]);
  const compilers = candidates.filter(
    (path) => /^([\w.+-]+-)?gcc(-[\d.]+)?$/.test(basename(path)) && statOf(path)?.isFile(),
  );
  return (
    compilers.find((path) => basename(path) === "gcc") ?? compilers.find((path) => path.endsWith("gcc")) ?? compilers[0]
  );
}

function badPath(path: string): UserError {
  return new UserError(
    `the kernel's Makefiles cannot use a compiler in ${path}, whose path has ${path.includes(":") ? "a colon" : "a space"}`,
    "Copy the compiler to a plain path, such as /var/tmp/gcc, and give --toolchain that.",
  );
}

/** The course's gcc does not find its own cc1 unless this is on PATH. */
function helperFolders(gcc: string): string[] {
  return below(join(dirname(gcc), "../libexec/gcc"), 2).filter((folder) => statOf(join(folder, "cc1")));
}

function below(folder: string, depth: number): string[] {
  return depth === 0 ? [folder] : namesIn(folder).flatMap((name) => below(join(folder, name), depth - 1));
}
