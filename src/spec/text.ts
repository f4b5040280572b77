// The one place that turns a user's file into text.
import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { UserError } from "../host/errors.ts";

const CHUNK = 1 << 14;
const MIB = 1 << 20;
export const MAX_DOCUMENT_BYTES = MIB;
export const MAX_LOG_BYTES = 1024 * MIB;
/** No line of ours is near this long, except a job's with thousands of tasks. */
const MAX_LINE = 16 * MIB;

/** A scenario, settings or policy file. Its line ends become "\n". */
export function readDocument(path: string): string {
  const bytes = Buffer.concat(Array.from(chunks(path, MAX_DOCUMENT_BYTES), (chunk) => Buffer.from(chunk)));
  const encoding = encodingOf(bytes, path);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  const placeOf = (mark: string): string => `${path}:${text.slice(0, text.indexOf(mark)).split("\n").length}`;
  if (text.includes("\0")) throw new UserError(`${placeOf("\0")}: this is not a text file`, "Check the path.");
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    throw new UserError(
      `${placeOf("\ufffd")}: this is not UTF-8, and its code page cannot be told`,
      "Save the file as UTF-8.",
    );
  }
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

/** A log's lines, read as they are needed. Other programs' lines may hold any bytes. */
export function* readLines(path: string): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let [rest, held] = ["", ""];
  for (const chunk of chunks(path, MAX_LOG_BYTES)) {
    decoder ??= new TextDecoder(encodingOf(chunk, path));
    const text = held + decoder.decode(chunk, { stream: true });
    // A last "\r" may be the first half of a line end. A serial console sends two.
    held = /\r{1,2}$/.exec(text.slice(-2))?.[0] ?? "";
    const lines = text.slice(0, text.length - held.length).split(text.includes("\r") ? /\r{0,2}\n|\r/ : "\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    if (rest.length > MAX_LINE) throw new UserError(`${path}: a line is over 16 MiB long`, "Give a text log.");
    yield* lines;
  }
  if (rest) yield rest;
}

/** Each is overwritten by the next. */
function* chunks(path: string, limit: number): Generator<Buffer> {
  const tooLarge = new UserError(
    `${path} is over the limit of ${limit / MIB} MiB`,
    "Check the path, or split the file.",
  );
  const stats = statSync(path);
  if (stats.isDirectory()) throw new UserError(`${path} is a folder`, "Give the path of a file.");
  if (stats.size > limit) throw tooLarge;
  const file = openSync(path, "r");
  const chunk = Buffer.allocUnsafe(CHUNK);
  try {
    for (let total = 0; ; ) {
      const size = readSync(file, chunk);
      if (size === 0) return;
      total += size;
      if (total > limit) throw tooLarge;
      yield chunk.subarray(0, size);
    }
  } finally {
    closeSync(file);
  }
}

/** By the byte-order mark; UTF-16 without one shows in where its zero bytes are. */
function encodingOf(head: Buffer, path: string): string {
  const start = head.subarray(0, 4).toString("hex");
  if (start === "fffe0000" || start === "0000feff")
    throw new UserError(`${path}:1: this is UTF-32`, "Save the file as UTF-8.");
  if (start.startsWith("1f8b")) throw new UserError(`${path} is compressed`, "Unpack it with gunzip first.");
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";
  const sample = head.subarray(0, 512);
  const [even = 0, odd = 0] = [0, 1].map((side) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (odd > sample.length / 8 && even === 0) return "utf-16le";
  return even > sample.length / 8 && odd === 0 ? "utf-16be" : "utf-8";
}
