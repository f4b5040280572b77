// Where a kernel crashed, from what it printed on the console.
import { type Address, framesAt } from "../../kernel/build/symbols.ts";
import type { Frame } from "../../spec/frame.ts";

const MAX_CALLERS = 12;
/** An old kernel prints "[<c1234567>]"; a recent one "name+0x12/0x40", or "0xc1234567" if it has no names. */
const ADDRESS = /\[<([\da-f]{8})>\]|([\w.]+)\+0x([\da-f]+)\/0x|0x([\da-f]{8})\b/;

/** The faulting instruction of the first oops, then its callers. A plain panic has only callers. */
export function crashAddresses(screen: string): { sure: Address[]; guessed: Address[] } {
  const lines = screen
    .slice(Math.max(0, screen.search(/BUG: |Oops: |divide error|invalid opcode|general protection|Kernel panic/)))
    .split(/\r*\n/);
  const start = lines.findIndex((line) => line.includes("Call Trace:"));
  const eip = lines.slice(0, start < 0 ? undefined : start).find((line) => /\bEIP: /.test(line));
  const after = start < 0 ? [] : lines.slice(start + 1);
  const end = after.findIndex((line) => /EIP: |Code: |Modules linked|---\[ end|Kernel Offset/.test(line));
  const trace = after.slice(0, end < 0 ? undefined : end).filter((line) => ADDRESS.test(line));
  // Without frame pointers the kernel can only guess, and marks every line with "?".
  const sure = trace.filter((line) => !line.includes(" ? "));
  // A caller's address is the one after the call, which may belong to the next line.
  const callers = (sure.length > 0 ? sure : trace).slice(0, MAX_CALLERS).flatMap((line) => addressIn(line, -1));
  const fault = addressIn(eip ?? "", 0);
  return sure.length > 0 ? { sure: [...fault, ...callers], guessed: [] } : { sure: fault, guessed: callers };
}

function addressIn(line: string, shift: number): Address[] {
  const [match, old, symbol, offset = "", plain = ""] = ADDRESS.exec(line) ?? [];
  if (!match) return [];
  return [symbol ? { symbol, offset: Number.parseInt(offset, 16) + shift } : Number.parseInt(old ?? plain, 16) + shift];
}

export async function crashFrames(vmlinux: string, screen: string): Promise<Frame[]> {
  const { sure, guessed } = crashAddresses(screen);
  const guesses = (await framesAt(vmlinux, guessed)).map((frame) => ({ ...frame, guess: true }));
  return [...(await framesAt(vmlinux, sure)), ...guesses];
}
