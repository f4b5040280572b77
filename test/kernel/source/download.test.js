// Every request here goes to this file's own server on the loopback interface.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, dirname, join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { sha256, statOf } from "../../../src/host/files.ts";
import { Journal } from "../../../src/host/journal.ts";
import { kernelNamed } from "../../../src/kernel/kernels.ts";
import * as kernelOrg from "../../../src/kernel/source/kernel-org.ts";
import { expectRefusal, stf, stfJson, tempFolder } from "../../support/cli.js";
import { OLD, workspace } from "../../support/workspace.js";
import { standInGcc, standInTree, tarball } from "../stand-in.js";

const SOURCE_PATH = "linux/kernel/v2.6/linux-2.6.38.1.tar.bz2";
const COMPILER_PATH = OLD.compiler.download.path;
const downloadSource = (work, mirror, kernel = OLD, release = undefined) =>
  kernelOrg.downloadSource(kernel, { release, mirror }, { ...workspace(work), journal: new Journal(process.stderr) });
const downloadCompiler = (work, mirror) => kernelOrg.downloadCompiler(OLD.compiler.download, mirror, workspace(work));

const BYTES = randomBytes(30_000);
const NAME = basename(SOURCE_PATH);
const listOf = (path) => `${dirname(path)}/sha256sums.asc`;

/** Files as kernel.org has them, each with its list of checksums. */
function listed(files) {
  const lists = Object.entries(files).map(([path, bytes]) => [
    listOf(path),
    `-----BEGIN PGP SIGNED MESSAGE-----\n\n${sha256("other")}  ${basename(path)}.sign\n${sha256(bytes)}  ${basename(path)}\n`,
  ]);
  return { ...files, ...Object.fromEntries(lists) };
}

/** `cutAfter` breaks each connection once the client has stored that many more bytes. */
async function serve(files, { ranges = true, cutAfter = Infinity, status } = {}) {
  const work = tempFolder();
  const path = join(work, "downloads", NAME);
  const mirror = { requests: [], starts: [], work, path, part: `${path}.part`, cutAfter };
  const server = createServer(async (request, response) => {
    mirror.requests.push(request.url);
    const file = files[request.url.replace(/^\/pub\//, "")];
    if (file === undefined) return response.writeHead(404).end();
    if (typeof file === "string") return response.end(file);
    const asked = Number(/bytes=(\d+)-/.exec(request.headers.range)?.[1] ?? 0);
    const from = ranges ? asked : 0;
    mirror.starts.push(asked);
    if (status || from >= file.length) return response.writeHead(status ?? 416).end();
    const range = from > 0 ? { "content-range": `bytes ${from}-${file.length - 1}/${file.length}` } : {};
    response.writeHead(from > 0 ? 206 : 200, { "content-length": file.length - from, ...range });
    const to = from + mirror.cutAfter;
    if (to >= file.length) return response.end(file.subarray(from));
    response.write(file.subarray(from, to));
    await vi.waitUntil(() => statOf(mirror.part)?.size === to, { timeout: 60_000, interval: 5 });
    response.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  mirror.url = `http://127.0.0.1:${server.address().port}`;
  mirror.fetch = () => downloadSource(work, mirror.url);
  mirror.kept = () =>
    (existsSync(dirname(path)) ? readdirSync(dirname(path)) : []).filter((name) => !name.endsWith(".lock"));
  return mirror;
}

const source = listed({ [SOURCE_PATH]: BYTES });
const refusal = (message) => ({ message: expect.stringContaining(message), fix: expect.stringContaining("--mirror") });

async function expectWhole(mirror, starts) {
  await mirror.fetch();
  expect(readFileSync(mirror.path).equals(BYTES)).toBe(true);
  expect([mirror.starts, mirror.kept()]).toEqual([starts, [NAME]]);
}

/** A mirror whose last download was cut off, leaving these bytes. */
async function resuming(left, options) {
  const mirror = await serve(source, options);
  mkdirSync(dirname(mirror.part));
  writeFileSync(mirror.part, left);
  return mirror;
}

describe("a download", () => {
  it("comes whole, and once, even if two ask for it", async () => {
    const mirror = await serve(source);
    await Promise.all([mirror.fetch(), downloadSource(mirror.work, `${mirror.url}/pub/`)]);
    await expectWhole(mirror, [0]);
    expect([...new Set(mirror.requests)]).toEqual([`/pub/${listOf(SOURCE_PATH)}`, `/pub/${SOURCE_PATH}`]);
  });

  it("goes on from each cut", async () => {
    await expectWhole(await serve(source, { cutAfter: 7000 }), [0, 7000, 14_000, 21_000, 28_000]);
  });

  it("shows its progress as a share of the whole file, across cuts", async () => {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => {
      now += 60_000;
      return now;
    });
    const screen = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    onTestFinished(() => [clock, screen].map((spy) => spy.mockRestore()));
    await (await serve(source, { cutAfter: 7500 })).fetch();
    expect(screen.mock.calls.join()).toMatch(/Download linux.* 25%.* 50%.* 75%/s);
  });

  it.each([
    ["goes on from an earlier run's part", BYTES.subarray(0, 999), {}, [999]],
    ["needs no more if that part is whole", BYTES, {}, [30_000]],
    ["starts afresh if that part is damaged", Buffer.alloc(999), {}, [999, 0]],
    ["starts afresh if the server knows no ranges", BYTES.subarray(0, 999), { ranges: false }, [999]],
  ])("%s", async (_, left, options, starts) => {
    await expectWhole(await resuming(left, options), starts);
  });

  it("gives up if it gets no further, and keeps its part for the next run", async () => {
    const mirror = await serve(source, { ranges: false, cutAfter: 7000 });
    await expect(mirror.fetch()).rejects.toMatchObject(refusal("could not download"));
    expect(mirror.kept()).toEqual([`${NAME}.part`]);
  });

  it.each([
    ["wrong checksum", { ...source, [SOURCE_PATH]: randomBytes(30_000) }],
    [`${NAME}: the server says 404`, { ...source, [SOURCE_PATH]: undefined }],
    [`${NAME}: the server says 503`, source, { status: 503 }],
    ["sha256sums.asc: the server says 404", { [SOURCE_PATH]: BYTES }],
    ["has no checksum for", { ...source, [listOf(SOURCE_PATH)]: "<html></html>" }],
  ])("is refused, and nothing is kept: %s", async (message, files, options) => {
    const mirror = await serve(files, options);
    await expect(mirror.fetch()).rejects.toMatchObject(refusal(message));
    expect(mirror.kept()).toEqual([]);
  });

  it.each([
    [["gz"], "gz"],
    [["gz", "xz"], "xz"],
  ])("from a mirror that lists only %j takes the .%s", async (endings, taken) => {
    const paths = endings.map((ending) => SOURCE_PATH.replace(/bz2$/, ending));
    const list = paths.map((path) => `${sha256(BYTES)}  ${basename(path)}\n`).join("");
    const mirror = await serve({
      ...Object.fromEntries(paths.map((path) => [path, BYTES])),
      [listOf(SOURCE_PATH)]: list,
    });
    await mirror.fetch();
    expect(mirror.kept()).toEqual([`linux-2.6.38.1.tar.${taken}`]);
  });

  it.each([
    [undefined, "6.1.100"],
    ["6.1.9", "6.1.9"],
  ])("of Linux 6.1, release %s, takes %s", async (asked, taken) => {
    const paths = ["6.1", "6.1.9", "6.1.100", "6.10.300"].map((release) => `linux/kernel/v6.x/linux-${release}.tar.xz`);
    const list = paths.map((path) => `${sha256(BYTES)}  ${basename(path)}\n`).join("");
    const mirror = await serve({ ...Object.fromEntries(paths.map((path) => [path, BYTES])), [listOf(paths[0])]: list });
    await downloadSource(mirror.work, mirror.url, kernelNamed("6.1"), asked);
    expect(mirror.kept()).toEqual([`linux-${taken}.tar.xz`]);
  });

  it("of the compiler is held against the recorded checksum if the mirror lists none", async () => {
    const { work, url } = await serve({ [COMPILER_PATH]: BYTES });
    await expect(downloadCompiler(work, url)).rejects.toThrow(`${sha256(BYTES)}, not a6f88855`);
  });

  it("needs an http or https mirror", async () => {
    await expect(downloadSource(tempFolder(), "127.0.0.1/pub")).rejects.toThrow("is not an http or https address");
  });
});

describe("stf build, with stand-ins on a mirror", () => {
  it("fetches nothing without --download; with it, source and compiler, once", async () => {
    const [standIn, compiler] = [standInTree(), tempFolder()];
    for (const name of ["gcc", "ld"])
      standInGcc(join(compiler, `gcc-4.9.4-nolibc/x86_64-linux/bin/x86_64-linux-${name}`), "4.9.4");
    const { url, work, requests, path } = await serve(
      listed({
        [SOURCE_PATH]: readFileSync(tarball(join(tempFolder(), NAME), standIn.files)),
        [COMPILER_PATH]: execFileSync("tar", ["-cJ", "gcc-4.9.4-nolibc"], { cwd: compiler }),
      }),
    );
    const common = ["--work", work, "--course", tempFolder(), "--mirror", url];
    const own = ["--source", tempFolder(standIn.files)];
    expectRefusal(await stf(["build", "--kernel", "2.6.38.1", ...common]), "is neither in", "--download");
    expectRefusal(await stf(["build", ...own, ...common]), "needs gcc 4", "--download");
    expect((await stfJson(["doctor", "--download", ...common])).json.problems).toEqual([]);
    expect([requests, existsSync(path)]).toEqual([[], false]);

    const { json, stderr } = await stfJson(["build", "--download", ...common]);
    expect(stderr).toMatch(/^Kernel: Linux 2.6.38.1 from .*, because --download asks for it/);
    expect(json).toMatchObject({ ok: true, kernel: "2.6.38.1-stand-in" });
    expect(standIn.journal().at(-1)).toMatchObject({ goal: "bzImage", cc: "x86_64-linux-gcc" });
    expect((await stfJson(["build", ...common])).json).toMatchObject({ cached: true });
    expect(requests).toHaveLength(4);
  });
});
