import { expect, test } from "vitest";
import { parseOsRelease } from "../../src/host/system.ts";
import { installCommand, toolOf } from "../../src/host/tools.ts";

test.each([
  ['ID=debian\nVERSION_ID="13"', /apt-get install --no-install-recommends xz-utils qemu-system-x86 libc6-dev$/],
  [
    'NAME="Ubuntu"\nID=ubuntu\nID_LIKE=debian',
    /apt-get install --no-install-recommends xz-utils qemu-system-x86 libc6-dev$/,
  ],
  ["ID=fedora\nVERSION_ID=42", /dnf install xz qemu-system-x86-core glibc-devel$/],
  ["ID=manjaro\nID_LIKE=arch", /pacman -S --needed xz qemu-system-x86 glibc$/],
  ["ID=nixos", /^undefined$/],
])("on %j, the command names that system's packages", (text, command) => {
  const tools = ["xz", "qemu-system-i386", "libc headers"].map(toolOf);
  expect(String(installCommand(tools, parseOsRelease(text)))).toMatch(command);
});
