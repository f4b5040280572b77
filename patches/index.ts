import type { Kernel } from "../src/kernel/description.ts";
import linux2638 from "./linux-2.6.38.1.ts";
import linux61 from "./linux-6.1.ts";
import linux612 from "./linux-6.12.ts";

/** Without the course's tarball, the default is the first of these that the system offers. */
export const kernels: Kernel[] = [linux2638, linux61, linux612];
