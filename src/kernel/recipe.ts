import type { Config } from "./config.ts";
import type { Kernel } from "./description.ts";
import type { Changes } from "./draft.ts";
import type { Toolchain } from "./toolchain.ts";
import type { Tree } from "./tree.ts";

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
