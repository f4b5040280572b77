// The numbers that a tree gives a policy's calls, for a kernel that is built as it is.
import { UserError } from "../../host/errors.ts";
import { callNames, type Description } from "../../policy/description.ts";
import { type Calls, completeCalls } from "../../spec/job.ts";
import type { Kernel } from "../description.ts";
import { addToTable, stockCalls } from "../patch/call-table.ts";
import { Draft } from "../patch/draft.ts";
import { callFinder } from "./call-names.ts";
import { refuseOtherYear } from "./years.ts";

export function ownCalls(root: string, { callTable, edits, calls }: Kernel, policy: Description): Calls {
  const draft = new Draft(root);
  const names = callNames(policy);
  const table = callTable?.table ?? edits.find(({ file }) => file.endsWith(".tbl"))?.file ?? "";
  const text = draft.read(table) ?? "";
  const rows = [...text.matchAll(/^(\d+)\s(.*)/gm)].map(([, number, rest = ""]) => ({
    number: Number(number),
    words: rest.split(/\s+/),
  }));
  const stock = callTable
    ? stockCalls(draft, callTable)
    : rows.flatMap(({ number, words }) => (number < calls.set ? words : []));
  // A student may have put a call in a gap among Linux's own.
  const placeOf = callFinder(
    names,
    stock.filter((word) => !names.some((name) => word === name || word === `sys_${name}`)),
  );
  if (!text.match(/\w+/g)?.some((word) => [0, 1].includes(placeOf(word)))) {
    const otherYear = refuseOtherYear(draft, policy, stock);
    if (otherYear) throw otherYear;
    throw new UserError(
      `${table} in ${root} has no ${policy.calls.set}, so the tree has no calls of its own to test`,
      "Add your calls, give their numbers with --calls SET/GET, name your year's --policy, or leave out --as-is.",
    );
  }
  if (callTable) return addToTable(draft, callTable, names);
  return completeCalls(
    names.map((_, at) => rows.find(({ words }) => words.some((word) => placeOf(word) === at))?.number),
  );
}
