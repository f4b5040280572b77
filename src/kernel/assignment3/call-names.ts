// Which of a policy's calls a name in a student's tree stands for.

/** Gives the call's place among the policy's, or -1. */
export type CallFinder = (name: string) => number;

/** Hand-ins add prefixes and suffixes to a call's name, and some drop the last "s". */
export function stemOf(call: string): string {
  return call.replace(/(?<=_\w+)s$/, "");
}

/** `stock` are Linux's own entries. A name that could be part of one of Linux's counts only as it stands. */
export function callFinder(calls: string[], stock: string[] = []): CallFinder {
  const stems = calls
    .map((call, index) => ({ stem: stemOf(call), index }))
    .filter(({ stem }) => stem.includes("_") && !stock.some((name) => name.includes(stem)))
    .sort((a, b) => b.stem.length - a.stem.length);
  return (name) => {
    const exact = calls.findIndex((call) => name === `sys_${call}`);
    return exact >= 0 ? exact : (stems.find(({ stem }) => name.includes(stem))?.index ?? -1);
  };
}
