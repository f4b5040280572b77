// Which numbers a user's program takes the policy's system calls to have.
import { UserError } from "../../host/errors.ts";
import { callFinder } from "../../kernel/assignment3/call-names.ts";
import { COURSE_KERNEL, KERNELS } from "../../kernel/kernels.ts";
import { callNames, type Description } from "../../policy/description.ts";
import { standardPolicy } from "../../policy/policy.ts";
import { type Calls, completeCalls, numbersOf } from "../../spec/job.ts";

/** A tree with a few calls of the student's own has ours a little after the first free number. */
const OWN_CALLS = 8;

/** Undefined if the code names no number. `code` has no comments or literals. */
export function callsIn(code: string, kernel: Calls, policy: Description = standardPolicy()): Calls | undefined {
  const first = COURSE_KERNEL.calls.set;
  const known = [kernel, ...KERNELS.map(({ calls }) => calls)].flatMap((calls) =>
    numbersOf(calls, policy.calls.results),
  );
  const isCall = (number: number): boolean => known.includes(number) || (number >= first && number < first + OWN_CALLS);
  const constants = [...code.matchAll(/(?:#\s*define\s+(\w+)[ \t]+|\b(\w+)\s*=\s*)\(?\s*(\d+)/g)]
    .map(([, macro, variable = "", value]) => ({ name: macro ?? variable, number: Number(value) }))
    .filter(({ number }) => isCall(number));

  const names = callNames(policy);
  const placeOfName = callFinder(names.map((name) => name.toLowerCase()));
  const found = names.map(() => new Set<number>());
  const [sets = new Set<number>(), gets = new Set<number>(), ...results] = found;
  for (const { name, number } of constants) {
    const place = placeOfName(name.toLowerCase().replace(/^_*nr_/, "sys_"));
    const verb = /(set|get)_?(task|param)/i.exec(name)?.[1]?.toLowerCase() ?? "";
    found[place >= 0 ? place : ["set", "get"].indexOf(verb)]?.add(number);
  }
  const named = new Set(found.flatMap((numbers) => [...numbers]));
  const bare = new Set<number>();
  for (const [word = "", ...args] of syscallsIn(code)) {
    const numbers = constants.filter(({ name }) => name === word).map(({ number }) => number);
    for (const number of [Number.parseInt(word, word.startsWith("0x") ? 16 : 10), ...numbers].filter(isCall)) {
      const isPointer = /&|^NULL$/.test(args[0] ?? "");
      if (args.length === 0 && !named.has(number)) bare.add(number);
      else if (args.length === 1 && policy.parameters.length === 1) {
        if (!named.has(number)) (isPointer ? gets : sets).add(number);
      } else if (args.length === policy.parameters.length) sets.add(number);
      // The tutorial's dummy call takes one number, and the getter a pointer.
      else if (args.length === 1 && (number !== first || args[0]?.includes("&"))) gets.add(number);
    }
  }

  const [[set], [get]] = [sets, gets];
  if (sets.size > 1 || gets.size > 1 || (set !== undefined && set === get)) {
    const list = (numbers: Set<number>): string => [...numbers].sort().join(" or ") || "unknown";
    throw new UserError(
      `the program's ${policy.calls.set} is call ${list(sets)}, and its ${policy.calls.get} is call ${list(gets)}`,
      `Say which it means with --calls SET/GET, such as --calls ${first}/${first + 1}.`,
    );
  }
  if (set === undefined && get === undefined) return undefined;
  // Calls without arguments look alike. Where there are several and no name tells them apart, they follow the getter.
  const [only] = results.length === 1 ? bare : [];
  return completeCalls([set, get, ...results.map(([number]) => number ?? only)]);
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
export function mapCalls(
  code: string,
  kernel: Calls,
  request: CallsRequest,
  policy: Description = standardPolicy(),
): { used: Calls; told: string } {
  const { given, givenIsKernels } = request;
  let found = givenIsKernels ? undefined : given;
  let witness = "--calls gives";
  try {
    if (!found) [found, witness] = [callsIn(code, kernel, policy), "the program uses"];
  } catch (doubt) {
    if (!given) throw doubt;
    found = given;
  }
  const list = (calls: Calls): string => numbersOf(calls, policy.calls.results).join("/");
  // The numbers may yet come from a disk's header, or from arithmetic.
  const usual = COURSE_KERNEL.calls;
  const used = found ?? (Math.abs(kernel.set - usual.set) < OWN_CALLS ? kernel : usual);
  const same = list(used) === list(kernel);
  const numbers = found ? `${witness} ${list(used)}` : `the program names no number, so stf assumes ${list(used)}`;
  const mapping = same ? "as this kernel has them" : `mapped to this kernel's ${list(kernel)}`;
  return { used, told: `${callNames(policy).join("/")}: ${numbers}, ${mapping}` };
}
