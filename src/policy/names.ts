import { readShipped } from "../host/package.ts";

const index = JSON.parse(readShipped("policies/index.json")) as { compared: string[]; others: string[] };

/** The shipped policies that `compare` takes when it is given none. */
export const COMPARED_NAMES: readonly string[] = index.compared;

/** The policies in policies/. */
export const POLICY_NAMES: readonly string[] = [...index.compared, ...index.others];
