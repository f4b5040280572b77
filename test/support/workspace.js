import { openWorkspace } from "../../src/host/workspace.ts";
import { kernelNamed } from "../../src/kernel/kernels.ts";
import { debianTarball } from "../../src/kernel/source/source.ts";
import { WORK } from "./work.js";

export const OLD = kernelNamed("2.6.38.1");
export const DEBIAN_TARBALL = debianTarball(kernelNamed("6.1"));

/** A silent workspace, by default in the tests' shared work folder. */
export const workspace = (folder = WORK) => openWorkspace({ folder });
