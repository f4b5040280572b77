import { createInterface } from "node:readline/promises";
import { UserError } from "./errors.ts";
import { attempt, type Finished, failure, which } from "./process.ts";
import { MANAGERS, thisSystem } from "./system.ts";
import { installCommand, locate, packagesFor, type Tool, type ToolName, toolOf } from "./tools.ts";
import type { Workspace } from "./workspace.ts";

/** Installs what is missing, as root or with the user's leave. Otherwise the error gives the command. */
export async function ensureTools(tools: (ToolName | Tool)[], { mayInstall, journal }: Workspace): Promise<void> {
  const missing = tools.map(toolOf).filter((tool) => !locate(tool));
  if (missing.length === 0) return;
  const system = thisSystem();
  const packages = packagesFor(missing, system);
  const command = installCommand(missing, system);
  const fix = command
    ? `Run: ${command}`
    : `Install your system's packages for what Debian has in ${packages.join(" ")}.`;
  const manager = system.manager && MANAGERS[system.manager];
  const prefix = mayInstall && manager && which(manager.install[0] ?? "") ? await privilege(packages) : undefined;
  if (!manager || !prefix) throw new UserError(`${namesOf(missing)} missing`, fix);

  const unattended = (words: string[]): Promise<Finished> => {
    const [program = "", ...args] = [...prefix, ...manager.unattended.before, ...words, ...manager.unattended.after];
    return attempt(program, args);
  };
  await journal.stage(
    `Install ${packages.length > 2 ? `${packages.length} packages` : packages.join(", ")}`,
    async () => {
      // One unreachable source fails the update, and need not stop the install.
      if (manager.update) await unattended(manager.update);
      const { ok, output } = await unattended([...manager.install, ...packages]);
      if (!ok) throw failure(`install ${packages.join(" ")}`, output, fix);
    },
  );
  const absent = missing.filter((tool) => !locate(tool));
  if (absent.length > 0)
    throw new UserError(`${namesOf(absent)} installed, but cannot be found`, "Add /usr/bin to your PATH.");
}

function namesOf(tools: Tool[]): string {
  return `${tools.map(({ name }) => name).join(", ")} ${tools.length > 1 ? "are" : "is"}`;
}

/** What to put before the package manager, or undefined if we may not run it. */
async function privilege(packages: string[]): Promise<string[] | undefined> {
  if (process.getuid?.() === 0) return [];
  if (!which("sudo") || !process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const prompt = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  process.stderr.write(`Install ${packages.join(" ")} with sudo? [y/N] `);
  const { value: answer = "" } = await prompt[Symbol.asyncIterator]().next();
  prompt.close();
  return /^y/i.test(answer) && (await attempt("sudo", ["-v"], { stdio: ["inherit", 2, 2] })).ok ? ["sudo"] : undefined;
}
