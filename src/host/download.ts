// The only code that reaches the network for a file, and only --download leads here.
import { createHash } from "node:crypto";
import { appendFileSync, createReadStream, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { explain, UserError } from "./errors.ts";
import { remove, statOf } from "./files.ts";
import type { Journal, Progress } from "./journal.ts";
import { withLock } from "./lock.ts";

/** Tries in a row that may bring no new byte. */
const TRIES = 3;
const MAX_TRIES = 200;
const SILENCE_MS = 30_000;
const MAX_BYTES = 1 << 30;
const OTHER_WAYS = "Run the command again to resume, or give --mirror another mirror.";

/** Fetches into `path`.part, resuming what is there. `path` appears only once its SHA-256 matches. */
export async function download(url: string, path: string, wanted: string, journal: Journal): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  await withLock(path, journal, async () => {
    if (statOf(path)) return;
    const part = `${path}.part`;
    await journal.stage(`Download ${basename(path).slice(0, 34)}`, async (progress) => {
      // What an earlier run left may be the damaged part, so it gets one more try from the start.
      for (let resumed = Boolean(statOf(part)); ; resumed = false) {
        await fetchAll(url, part, progress);
        const got = await sha256Of(part);
        if (got === wanted) return renameSync(part, path);
        remove(part);
        if (!resumed)
          throw new UserError(
            `${url} came with the wrong checksum: ${got}, not ${wanted}. It was deleted`,
            "Try again, or give --mirror another mirror.",
          );
      }
    });
  });
}

export async function fetchText(url: string): Promise<string> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(SILENCE_MS) });
    if (!response.ok) throw new Error(`the server says ${response.status}`);
    return await response.text();
  } catch (error) {
    throw unreachable(url, error);
  }
}

async function fetchAll(url: string, part: string, progress: Progress): Promise<void> {
  for (let [tries, fruitless, best] = [1, 0, statOf(part)?.size ?? 0]; ; tries++) {
    try {
      return await fetchRest(url, part, progress);
    } catch (error) {
      if (explain(error)) throw error;
      const size = statOf(part)?.size ?? 0;
      [fruitless, best] = size > best ? [0, size] : [fruitless + 1, best];
      if (fruitless >= TRIES || tries >= MAX_TRIES) throw unreachable(url, error);
    }
  }
}

async function fetchRest(url: string, part: string, progress: Progress): Promise<void> {
  let size = statOf(part)?.size ?? 0;
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error("the server has gone silent")), SILENCE_MS);
  try {
    const headers = { "accept-encoding": "identity", ...(size > 0 ? { range: `bytes=${size}-` } : {}) };
    const response = await fetch(url, { headers, signal: silence.signal });
    if (response.status === 416 && size > 0) return;
    if (response.status >= 500) throw new Error(`the server says ${response.status}`);
    if (!response.ok || !response.body)
      throw new UserError(
        `could not download ${url}: the server says ${response.status}`,
        "Give --mirror another mirror.",
      );
    // A server that knows no ranges sends it all again.
    if (response.status !== 206) {
      size = 0;
      writeFileSync(part, "");
    }
    const total = size + Number(response.headers.get("content-length") ?? MAX_BYTES);
    for await (const chunk of response.body) {
      timer.refresh();
      appendFileSync(part, chunk);
      size += chunk.length;
      if (size > MAX_BYTES) throw unreachable(url, new Error("it is over 1 GiB"));
      progress(size, total);
    }
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest("hex");
}

function unreachable(url: string, error: unknown): UserError {
  const { message, cause } = error as Error;
  return new UserError(`could not download ${url}: ${(cause as Error | undefined)?.message || message}`, OTHER_WAYS);
}
