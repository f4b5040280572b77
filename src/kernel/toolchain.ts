import { readdirSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { UserError } from "../host/errors.ts";
import { cacheKey, fileIdentity, readCache, statOf, withScratch, writeWhole } from "../host/files.ts";
import { shipped } from "../host/package.ts";
import { attempt, firstError, which } from "../host/process.ts";
import type { Version } from "./kernels.ts";
import { provideLibraries } from "./libraries.ts";

export interface Toolchain {
  gcc: string;
  /** Such as "4.9.2". */
  release: string;
  identity: string;
  /** All that make sees of the environment, so that no stray CFLAGS or ARCH has a say. */
  env: Record<string, string>;
  makeArgs: string[];
}

export interface ToolchainRequest {
  version: Version;
  /** A folder such as gcc-4.9.2-standalone, or a gcc. The one on PATH if absent. */
  place: string | undefined;
  anyCompiler: boolean;
  work: string;
}

const WAY_OUT: Record<Version, string> = {
  "2.6.38.1": "Give --toolchain the course's gcc-4.9.2-standalone, or let --download get gcc 4.9.4.",
  "6.1": "Use gcc 5.1 or later for x86: leave out --toolchain, or give it another.",
};

/** Finds the compiler, and refuses it unless it can build this kernel. */
export async function openToolchain({ version, place, anyCompiler, work }: ToolchainRequest): Promise<Toolchain> {
  const gcc = place === undefined ? which("gcc") : findGcc(resolve(place));
  if (!gcc) throw new UserError(`there is no gcc ${place ? `in ${place}` : "on PATH"}`, WAY_OUT[version]);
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

  const release = await probe(gcc, env, join(work, "compilers", `${identity}.json`), version);
  const major = Number.parseInt(release, 10);
  if (!anyCompiler && (version === "6.1" ? major < 5 : major !== 4)) {
    const cause =
      version === "6.1" ? "is too old for Linux 6.1" : "is not known to build Linux 2.6.38.1, which needs gcc 4";
    const anyway = version === "6.1" ? "" : " --any-compiler tries this one all the same.";
    throw new UserError(`${gcc} is gcc ${release}, which ${cause}`, WAY_OUT[version] + anyway);
  }
  return { gcc, release, identity, env, makeArgs: makeArgsFor(version, basename(gcc), major, path) };
}

function makeArgsFor(version: Version, name: string, major: number, path: string): string[] {
  const prefix = name.replace(/gcc(-[\d.]+)?$/, "");
  // A native gcc also goes by its target's name, and brings no linker of that name.
  const cross = prefix && which(`${prefix}ld`, path) ? [`CROSS_COMPILE=${prefix}`] : [];
  if (version === "6.1") return [...cross, `CC=${name}`];
  // The boot code's Makefiles set their own flags, so these go into CC itself.
  const flags = major > 4 ? " -std=gnu89 -fno-pie -fcf-protection=none -Wa,-mx86-used-note=no" : "";
  // The course's recipe builds the host's tools with its gcc too. A gcc of another name leaves them to today's.
  const host = name !== "gcc" || major > 4 ? ["HOSTCC=gcc -std=gnu89 -fcommon"] : [];
  return [...cross, `CC=${name}${flags}`, ...host];
}

/** Compiles and assembles one function for i386, once for each compiler. */
async function probe(gcc: string, env: Record<string, string>, memo: string, version: Version): Promise<string> {
  const known = readCache<string>(memo);
  if (known) return known;
  const options = { env, extendEnv: false };
  const compiled = await withScratch(dirname(memo), (cwd) =>
    attempt(gcc, ["-m32", "-c", shipped("templates/compiler-probe.c"), "-o", "probe.o"], { ...options, cwd }),
  );
  const release = /^\d+(\.\d+)*/.exec((await attempt(gcc, ["-dumpversion"], options)).output)?.[0];
  if (!compiled.ok || !release)
    throw new UserError(`${gcc} cannot compile for i386: ${firstError(compiled.output)}`, WAY_OUT[version]);
  // kbuild puts this folder on every command line, unquoted.
  const headers = (await attempt(gcc, ["-print-file-name=include"], options)).output.trim();
  if (/^\/.*[ :]/.test(headers)) throw badPath(headers);
  writeWhole(memo, JSON.stringify(release));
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
  if (depth === 0) return [folder];
  return statOf(folder)?.isDirectory()
    ? readdirSync(folder)
        .sort()
        .flatMap((name) => below(join(folder, name), depth - 1))
    : [];
}
