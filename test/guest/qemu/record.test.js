import { expect, test } from "vitest";
import { unpackRecord } from "../../../src/guest/qemu/record.ts";
import { PULSE_BYTE } from "../../../src/spec/abi.ts";

const code = (length, number) => [128 + length, 128 + (number >> 7), 128 + (number & 127)];
const sent = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

test("a code repeats earlier text, or stands for a byte that cannot be sent as it is", () => {
  const filler = "-".repeat(300);
  expect(unpackRecord(sent("guest", filler, code(5, 305)))).toBe(`guest${filler}guest`);
  expect(unpackRecord(sent(code(0, 0xce), code(0, 0xb1), code(0, PULSE_BYTE)))).toBe("α\x16");
});

test("a pulse may come anywhere, even inside a code", () => {
  const [a, b, c] = code(4, 4);
  expect(unpackRecord(sent("ab", [PULSE_BYTE], "cd", [a, PULSE_BYTE, b, PULSE_BYTE, c]))).toBe("abcdabcd");
});

test("a cut or wrong code spoils nothing else, and a flood is cut", () => {
  expect(unpackRecord(sent("abcd", code(4, 4).slice(0, 2)))).toBe("abcd");
  expect(unpackRecord(sent("a", [200], "bcd", code(4, 4), code(1, 999)))).toBe("abcdabcd\0");
  expect(unpackRecord(sent("x", ...Array(100).fill(code(100, 1))), 5000)).toBe("x".repeat(5001));
});
