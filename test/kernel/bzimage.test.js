import { join } from "node:path";
import { expect, test } from "vitest";
import { openBzImage } from "../../src/kernel/bzimage.ts";
import { bootImage } from "../support/archives.js";
import { tempFolder } from "../support/cli.js";

const open = (code, header) => openBzImage(join(tempFolder({ bzImage: bootImage(code, header) }), "bzImage"));

test("a 64-bit kernel is refused by its header", () => {
  expect(() => open("", { xloadflags: 0x7f })).toThrow("is a 64-bit kernel");
  // A 32-bit kernel that EFI can start.
  expect(open("", { xloadflags: 4 }).release).toBe("9.9.9");
});

test("before xloadflags, it is told by the code that turns long mode on", () => {
  expect(() => open(Buffer.from("fcfab9800000c00f320fbae8080f30", "hex"), { version: 0x20a })).toThrow("64-bit");
  expect(open(Buffer.from("fcfa", "hex"), { version: 0x20a, xloadflags: 1 }).release).toBe("9.9.9");
});
