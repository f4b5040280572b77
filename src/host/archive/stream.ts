// Bytes that are read once, as they come, so that an archive of any size takes little memory.
import { spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { pipeline, type Readable } from "node:stream";
import { tethered } from "../process.ts";
import type { Compression } from "./format.ts";

export type Chunks = AsyncIterable<Buffer>;

export class ByteStream {
  /** How many bytes have been taken. */
  position = 0;
  private held: Buffer = Buffer.alloc(0);
  private readonly source: AsyncIterator<Buffer>;

  constructor(chunks: Chunks) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  /** The next bytes, which stay to be taken. There are fewer only at the end. */
  async peek(size: number): Promise<Buffer> {
    while (this.held.length < size) {
      const { done, value } = await this.source.next();
      if (done) break;
      this.held = this.held.length > 0 ? Buffer.concat([this.held, value]) : value;
    }
    return this.held.subarray(0, size);
  }

  async *take(size = Infinity): Chunks {
    const end = this.position + size;
    while (this.position < end && (await this.peek(1)).length > 0) {
      const chunk = this.held.subarray(0, Math.min(this.held.length, end - this.position));
      this.held = this.held.subarray(chunk.length);
      this.position += chunk.length;
      yield chunk;
    }
  }

  async skip(size = Infinity): Promise<void> {
    for await (const _ of this.take(size));
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}

/** Lends a stream, and closes it however much of it was read. */
export async function withStream<T>(chunks: Chunks, use: (stream: ByteStream) => Promise<T>): Promise<T> {
  const stream = new ByteStream(chunks);
  try {
    return await use(stream);
  } finally {
    await stream.close();
  }
}

/** The decompressor has refused its input. The `cause` is its own complaint. */
export class DamageError extends Error {}

/** What a compressed file holds. A wrong checksum shows only after the last chunk. */
export async function* decompressed(
  tool: Compression,
  source: string | Readable,
  xzFlag = "--memlimit=256MiB",
): Chunks {
  const file = typeof source === "string" ? openSync(source, "r") : undefined;
  const args = tool === "xz" ? ["-dc", xzFlag] : ["-dc"];
  const child = spawn(...tethered(tool, args), { stdio: [file ?? "pipe", "pipe", "pipe"] });
  if (file !== undefined) closeSync(file);
  // The program may end before its input does, and its status tells why.
  if (typeof source !== "string" && child.stdin) pipeline(source, child.stdin, () => undefined);
  let complaint = "";
  child.stderr?.on("data", (text: Buffer) => {
    complaint = (complaint + text).slice(0, 500);
  });
  const ended = new Promise((resolve) => child.on("close", resolve).on("error", resolve));
  try {
    yield* child.stdout as Chunks;
    const status = await ended;
    if (status instanceof Error) throw status;
    // gzip's 2 is a warning, as of padding after the end.
    if (status === 0 || (status === 2 && tool === "gzip")) return;
    const why = complaint.trim().split("\n")[0]?.split(": ").at(-1)?.trim();
    throw new DamageError(`it is damaged or cut short (${tool}: ${why})`, { cause: `${tool}: ${why}` });
  } finally {
    child.kill();
    if (typeof source !== "string") source.destroy();
  }
}
