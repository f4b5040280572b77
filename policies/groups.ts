// Group Fairness. Its rules were put together from public hand-ins; the ties and limits are our own choice.
import type { Args, Order, ParameterList } from "stf/policy";

export const parameters = {
  group: { type: "char", field: "group_name" },
  member: { type: "int", field: "member_id" },
} satisfies ParameterList;

export function valid({ group, member }: Args<typeof parameters>): boolean {
  return group >= "A" && group <= "Z" && member > 0;
}

/** Equal shares for each group with a runnable task, and then for each of its runnable tasks. No task is killed. */
export const order = { shareBy: "group" } satisfies Order<typeof parameters>;
