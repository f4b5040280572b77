import { createInterface } from "node:readline/promises";
import { UserError } from "./errors.ts";
import { attempt, failure, which } from "./process.ts";
import { stage } from "./progress.ts";
import { installCommand, locate, packagesFor, type ToolName } from "./tools.ts";

/** Installs what is missing, as root or with the user's leave. Otherwise the error gives the command. */
export async function ensureTools(names: ToolName[]): Promise<void> {
  const missing = names.filter((name) => !locate(name));
  if (missing.length === 0) return;
  const packages = packagesFor(missing);
  const prefix = await privilege(packages);
  const fix = `Run: ${installCommand(missing)}`;
  if (!prefix) throw new UserError(`${missing.join(", ")} ${missing.length > 1 ? "are" : "is"} missing`, fix);

  const apt = async (...args: string[]): Promise<{ ok: boolean; output: string }> => {
    const [command = "", ...rest] = [
      ...prefix,
      "env",
      "DEBIAN_FRONTEND=noninteractive",
      "apt-get",
      "-o",
      "DPkg::Lock::Timeout=600",
      ...args,
    ];
    return attempt(command, rest);
  };
  await stage(
    `Install ${packages.length > 2 ? `${packages.length} Debian packages` : packages.join(", ")}`,
    async () => {
      // One unreachable source fails the update, and need not stop the install.
      await apt("update");
      const { ok, output } = await apt("install", "--yes", "--no-install-recommends", ...packages);
      if (!ok)
        throw failure(
          `install ${packages.join(" ")}`,
          output,
          `${fix}\n  linux-source-6.1 is in Debian 12; elsewhere, give --source a 6.1 tarball.`,
        );
    },
  );
  const absent = missing.filter((name) => !locate(name));
  if (absent.length > 0)
    throw new UserError(`${absent.join(", ")} is installed, but cannot be found`, "Add /usr/bin to your PATH.");
}

/** What to put before apt-get, or undefined if we may not run it. */
async function privilege(packages: string[]): Promise<string[] | undefined> {
  if (process.env.STF_NO_INSTALL || !which("apt-get")) return undefined;
  if (process.getuid?.() === 0) return [];
  if (!which("sudo") || !process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const prompt = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  process.stderr.write(`Install ${packages.join(" ")} with sudo? [y/N] `);
  const { value: answer = "" } = await prompt[Symbol.asyncIterator]().next();
  prompt.close();
  return /^y/i.test(answer) && (await attempt("sudo", ["-v"], { stdio: ["inherit", 2, 2] })).ok ? ["sudo"] : undefined;
}
