// Which numbers a user's program takes the two system calls to have.
import { UserError } from "../host/errors.ts";
import { COURSE_KERNEL, KERNELS } from "../kernel/kernels.ts";
import type { Calls } from "../spec/job.ts";

/** A tree with a few calls of the student's own has ours a little after the first free number. */
const OWN_CALLS = 8;

/** Undefined if the code names no number. `code` has no comments or literals. */
export function callsIn(code: string, kernel: Calls): Calls | undefined {
  const first = COURSE_KERNEL.calls.set;
  const known = [kernel, ...KERNELS.map(({ calls }) => calls)].flatMap(({ set, get }) => [set, get]);
  const isCall = (number: number): boolean => known.includes(number) || (number >= first && number < first + OWN_CALLS);
  const constants = [...code.matchAll(/(?:#\s*define\s+(\w+)[ \t]+|\b(\w+)\s*=\s*)\(?\s*(\d+)/g)]
    .map(([, macro, variable = "", value]) => ({ name: macro ?? variable, number: Number(value) }))
    .filter(({ number }) => isCall(number));

  const found = { set: new Set<number>(), get: new Set<number>() };
  for (const { name, number } of constants) {
    const verb = /(set|get)_?(task|param)/i.exec(name)?.[1]?.toLowerCase();
    if (verb) found[verb as "set" | "get"].add(number);
  }
  for (const [word = "", ...args] of syscallsIn(code)) {
    const numbers = constants.filter(({ name }) => name === word).map(({ number }) => number);
    for (const number of [Number.parseInt(word, word.startsWith("0x") ? 16 : 10), ...numbers].filter(isCall)) {
      if (args.length === 2) found.set.add(number);
      // The tutorial's dummy call takes one number, and the getter a pointer.
      else if (args.length === 1 && (number !== first || args[0]?.includes("&"))) found.get.add(number);
    }
  }

  const [[set], [get]] = [found.set, found.get];
  if (found.set.size > 1 || found.get.size > 1 || (set !== undefined && set === get)) {
    const list = (numbers: Set<number>): string => [...numbers].sort().join(" or ") || "unknown";
    throw new UserError(
      `the program's set_task_params is call ${list(found.set)}, and its get_task_params is call ${list(found.get)}`,
      `Say which it means with --calls SET/GET, such as --calls ${first}/${first + 1}.`,
    );
  }
  if (set !== undefined) return { set, get: get ?? set + 1 };
  return get === undefined ? undefined : { set: get - 1, get };
}

/** The arguments of each syscall(). */
function syscallsIn(code: string): string[][] {
  return [...code.matchAll(/\bsyscall\s*\(/g)].map((match) => {
    const args: string[] = [];
    let [from, depth] = [match.index + match[0].length, 0];
    for (let at = from; at < code.length && depth >= 0; at++) {
      depth += Number(code[at] === "(") - Number(code[at] === ")");
      if (depth > 0 || (depth === 0 && code[at] !== ",")) continue;
      args.push(code.slice(from, at).replace(/\((?:long|int)\)|[\s()\\]/g, ""));
      from = at + 1;
    }
    return args;
  });
}

export interface CallsRequest {
  /** --calls. With --bzimage it gives the kernel's numbers, and the program's only if those are in doubt. */
  given: Calls | undefined;
  givenIsKernels: boolean;
}

/** The program's numbers, and a sentence that tells how they are mapped to the kernel's. */
export function mapCalls(code: string, kernel: Calls, request: CallsRequest): { used: Calls; told: string } {
  const { given, givenIsKernels } = request;
  let found = givenIsKernels ? undefined : given;
  let witness = "--calls gives";
  try {
    if (!found) [found, witness] = [callsIn(code, kernel), "the program uses"];
  } catch (doubt) {
    if (!given) throw doubt;
    found = given;
  }
  const pair = ({ set, get }: Calls): string => `${set}/${get}`;
  // The numbers may yet come from a disk's header, or from arithmetic.
  const usual = COURSE_KERNEL.calls;
  const used = found ?? (Math.abs(kernel.set - usual.set) < OWN_CALLS ? kernel : usual);
  const same = pair(used) === pair(kernel);
  const numbers = found ? `${witness} ${pair(used)}` : `the program names no number, so stf assumes ${pair(used)}`;
  const mapping = same ? "as this kernel has them" : `mapped to this kernel's ${pair(kernel)}`;
  return { used, told: `set_task_params/get_task_params: ${numbers}, ${mapping}` };
}
