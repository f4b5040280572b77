import type { Kernel } from "../description.ts";
import type { Changes } from "../patch/draft.ts";
import type { Tree } from "../source/tree.ts";
import type { Config } from "./config.ts";
import type { Toolchain } from "./toolchain.ts";

/** All that goes into one bzImage. */
export interface Recipe {
  kernel: Kernel;
  tree: Tree;
  changes: Changes;
  config: Config;
  toolchain: Toolchain;
  /** Compile with debugging information, and keep vmlinux. */
  symbols?: boolean;
}
