import { join } from "node:path";
import { ROOT } from "./cli.js";

const fixture = (name) => [name, join(ROOT, "test/fixtures/policies", `${name}.ts`)];

/** By name, the value of --policy: those of other years, and model-written ones that use the rest of the language. */
export const OTHER_POLICIES = Object.fromEntries([
  ...["rm", "ltf", "two-deadlines", "groups"].map((name) => [name, name]),
  ...["levels", "aging", "hogs"].map(fixture),
]);
