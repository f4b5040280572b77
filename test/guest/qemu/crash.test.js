import { expect, test } from "vitest";
import { crashAddresses } from "../../../src/guest/qemu/crash.ts";

test.each([
  [
    "an old kernel, which marks every caller as a guess",
    "Oops: 0002 [#1]\nEIP: 0060:[<c1000010>] EFLAGS: 00010046\nEIP is at pick+0x10/0x40\nCall Trace:\n [<c1000101>] ? up+0x1/0x9\nCode: 00\nEIP: [<c1000010>] pick+0x10/0x40",
    [0xc1000010],
    [0xc1000100],
  ],
  [
    "a recent kernel with names, whose guesses are left out",
    "BUG: kernel NULL pointer dereference, address: 00000004\nEIP: pick.isra.0+0x10/0x40\nCall Trace:\n ? die+0x5/0x9\n schedule+0x21/0x80\nEIP: 0x8048000",
    [
      { symbol: "pick.isra.0", offset: 0x10 },
      { symbol: "schedule", offset: 0x20 },
    ],
  ],
  ["a plain panic without names", "Kernel panic - not syncing: mine\r\nCall Trace:\r\n 0xc1000201\r\n", [0xc1000200]],
  ["a quiet console", "", []],
])("the addresses of %s", (_, screen, sure, guessed = []) => expect(crashAddresses(screen)).toEqual({ sure, guessed }));
