import { ensureTools } from "../../host/install.ts";
import type { ToolName } from "../../host/tools.ts";
import type { Workspace } from "../../host/workspace.ts";
import { debianPackage, debianTarball, type Source } from "./source.ts";

/** Installs the tools in one go, with the source if that is Debian's, or downloads it. Returns the source's path. */
export async function provideSource(
  { kernel, source, download }: Source,
  tools: ToolName[],
  work: Workspace,
): Promise<string> {
  const debian = debianPackage(kernel);
  await ensureTools(debian && source === debianTarball(kernel) ? [...tools, "xz", debian] : tools, work);
  return download ? (await import("./kernel-org.ts")).downloadSource(kernel, download, work) : source;
}
