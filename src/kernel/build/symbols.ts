// From a kernel's addresses to functions, files and lines, by the vmlinux that was kept beside its bzImage.
import { normalize } from "node:path";
import { attempt } from "../../host/process.ts";
import type { Frame } from "../../spec/frame.ts";

/** An address, as a number or as a kernel with symbol names prints it. */
export type Address = number | { symbol: string; offset: number };

/** The frames at each address, with the functions that were inlined there, innermost first. */
export async function framesAt(vmlinux: string, addresses: Address[]): Promise<Frame[]> {
  const table = addresses.some((each) => typeof each !== "number") ? (await attempt("nm", [vmlinux])).output : "";
  const numbers = addresses.flatMap((address) => {
    if (typeof address === "number") return [address];
    const at = table.search(new RegExp(` [tTwW] ${address.symbol.replaceAll(".", "\\.")}$`, "m"));
    return at < 0 ? [] : [Number.parseInt(table.slice(at - 8, at), 16) + address.offset];
  });
  if (numbers.length === 0) return [];
  const inHex = numbers.map((each) => each.toString(16));
  const { output } = await attempt("addr2line", ["-f", "-i", "-e", vmlinux, ...inHex]);
  return [...output.matchAll(/^(\w+)\S*\n(.+):([1-9]\d*)\b.*$/gm)].map(([, name = "", path = "", line]) =>
    frameOf(name, path, line),
  );
}

/** The debugging information has the paths of the build's copy, and the user wants those of the tree. */
export function frameOf(name: string, path: string, line: string | undefined): Frame {
  return {
    function: name,
    file: normalize(path).replace(/^.*\/builds\/[^/]+\/(linux|objects)\//, ""),
    line: Number(line),
  };
}
