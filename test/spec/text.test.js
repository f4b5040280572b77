import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_DOCUMENT_BYTES, MAX_LOG_BYTES, readDocument, readLines } from "../../src/spec/text.ts";
import { tempFolder } from "../support/cli.js";
import { refusalOf, resultOrRefusal } from "./refusal.js";

const TEXT = "name: Μαρία 👩‍🔧\nid: 42\n";
const fileOf = (contents) => join(tempFolder({ file: contents }), "file");
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each([
  ["UTF-8", TEXT],
  ["UTF-8 with a byte-order mark", `\ufeff${TEXT}`],
  ["UTF-16LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE without a mark", utf16(TEXT)],
  ["UTF-16BE without a mark", utf16(TEXT).swap16()],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["UTF-16 with CRLF, as PowerShell writes", utf16(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
])("%s", (_, contents) => {
  test("as a document", () => expect(readDocument(fileOf(contents))).toBe(TEXT));
  test("as a log", () => expect([...readLines(fileOf(contents))]).toEqual(TEXT.trimEnd().split("\n")));
});

test("a DOS end-of-file mark is dropped", () => expect(readDocument(fileOf(`${TEXT}\x1a`))).toBe(TEXT));

test.each([
  ["a legacy code page", Buffer.from("id: 1\nname: \xcc\xe1\xf1\n", "latin1"), /file:2: this is not UTF-8.*\nSave/],
  ["UTF-32", Buffer.from("fffe000061000000", "hex"), /file:1: this is UTF-32/],
  ["a program", Buffer.from("7f454c46010101000000ff", "hex"), /file:1: this is not a text file/],
  ["gzip", gzipSync(TEXT), /compressed\n.*gunzip/],
])("%s is refused", async (_, contents, message) => {
  expect(await refusalOf(() => readDocument(fileOf(contents)))).toMatch(message);
});

test("a folder is refused", async () => {
  expect(await refusalOf(() => readDocument(tempFolder()))).toMatch("is a folder");
});

test("a file over its limit is refused before any line is read", async () => {
  expect(readDocument(fileOf("#".repeat(MAX_DOCUMENT_BYTES)))).toHaveLength(MAX_DOCUMENT_BYTES);
  const file = fileOf("a line\n");
  truncateSync(file, MAX_DOCUMENT_BYTES + 1);
  expect(await refusalOf(() => readDocument(file))).toMatch("over the limit of 1 MiB");
  truncateSync(file, MAX_LOG_BYTES + 1);
  expect(await refusalOf(() => readLines(file).next())).toMatch("over the limit of 1024 MiB");
});

test("a stream without end is refused", async () => {
  expect(await refusalOf(() => readDocument("/dev/zero"))).toMatch("over the limit");
  expect(await refusalOf(() => [...readLines("/dev/zero")])).toMatch("a line is over 16 MiB");
});

test("other programs' bytes do not spoil a log", () => {
  expect([...readLines(fileOf(Buffer.from("one\n\xff\xfe\0\ntwo", "latin1")))]).toEqual(["one", "��\0", "two"]);
});

test.each(["\n", "\r\n", "\r\r\n", "\r"])("a line end %j or a letter may straddle two reads", (end) => {
  for (let length = 65_528; length <= 65_537; length++) {
    const lines = ["x".repeat(length), "Άλφα", "", "last"];
    expect([...readLines(fileOf(lines.join(end) + end))]).toEqual(lines);
  }
});

test("any bytes give text or a refusal", () =>
  fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), async (bytes) => {
      const text = await resultOrRefusal(() => readDocument(fileOf(bytes)), /file/);
      expect(text ?? "").not.toContain("\r");
    }),
    { seed: 1, numRuns: 200 },
  ));
