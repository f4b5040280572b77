// The numbers that a tree gives its own two calls, for a kernel that is built as it is.
import { UserError } from "../host/errors.ts";
import type { Calls } from "../spec/job.ts";
import { addToTable } from "./call-table.ts";
import type { Kernel } from "./description.ts";
import { Draft } from "./draft.ts";

export function ownCalls(root: string, { callTable, edits }: Kernel): Calls {
  const draft = new Draft(root);
  const table = callTable?.table ?? edits.find(({ file }) => file.endsWith(".tbl"))?.file ?? "";
  const text = draft.read(table) ?? "";
  if (!/[sg]et_task_param/.test(text))
    throw new UserError(
      `${table} in ${root} has no set_task_params, so the tree has no calls of its own to test`,
      "Add your two calls, give their numbers with --calls SET/GET, or leave out --as-is.",
    );
  if (callTable) return addToTable(draft, callTable, ["set_task_params", "get_task_params"]);
  const numberOf = (verb: "set" | "get"): number | undefined => {
    const number = new RegExp(String.raw`^(\d+)\s.*${verb}_task_param`, "m").exec(text)?.[1];
    return number === undefined ? undefined : Number(number);
  };
  const [set, get] = [numberOf("set"), numberOf("get")];
  return { set: set ?? (get ?? 0) - 1, get: get ?? (set ?? 0) + 1 };
}
