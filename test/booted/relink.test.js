import { test } from "vitest";
import { expectQuickRelink } from "./relink.js";

test("a policy's edit compiles one kernel file, and gives the bzImage that a whole make gives", () =>
  expectQuickRelink("6.1"));
