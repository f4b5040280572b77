import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { basename, join } from "node:path";
import { UserError } from "./errors.ts";
import { cachedFolder, cacheKey, statOf, withScratch } from "./files.ts";
import { withLock } from "./lock.ts";
import { attempt, failure, run, which } from "./process.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Unpacks Debian's i386 packages into a folder for the guest, with those of their dependencies that match `only`.
 * apt keeps its state in the work folder, so this needs no root and leaves the host as it was.
 */
export async function guestPackages(packages: string[], work: Workspace, only?: RegExp): Promise<string> {
  const home = join(work.folder, "i386");
  const place = join(home, cacheKey(...packages, ...(only ? [only.source] : [])));
  if (statOf(place)) return place;
  const fix = `Give --image a disk that has a compiler, such as the course's. Or copy the folder i386/${basename(place)}, from the work folder of a Debian machine that has run this command, into ${home}.`;
  if (!which("apt-get"))
    throw new UserError(`the guest's ${packages.join(", ")} must come from Debian, and there is no apt-get`, fix);
  const fill = (root: string): Promise<void> =>
    work.journal.stage(`Fetch ${packages.join(", ")} for the guest`, () => fetchInto(root, home, packages, fix, only));
  return withLock(home, work.journal, () => cachedFolder(place, fill));
}

async function fetchInto(root: string, home: string, packages: string[], fix: string, only?: RegExp): Promise<void> {
  mkdirSync(join(home, "lists/partial"), { recursive: true });
  writeFileSync(join(home, "status"), "");
  await withScratch(home, async (cache) => {
    mkdirSync(join(cache, "archives/partial"), { recursive: true });
    const settings = {
      "APT::Architecture": "i386",
      "APT::Architectures": "i386",
      "APT::Sandbox::User": userInfo().username,
      "Dir::State": home,
      "Dir::State::status": join(home, "status"),
      "Dir::Cache": cache,
      "Debug::NoLocking": "1",
    };
    const options = Object.entries(settings).flatMap(([name, value]) => ["-o", `${name}=${value}`]);
    const update = await attempt("apt-get", [...options, "update"]);
    const apt = async (...args: string[]): Promise<string> => {
      const { ok, output } = await attempt("apt-get", [...options, ...args], { cwd: cache, env: { LC_ALL: "C" } });
      if (ok) return output;
      const advice = `This needs a Debian whose apt-get can reach its packages; Ubuntu has few for i386. ${fix}`;
      throw failure(`fetch ${packages.join(", ")} for i386`, update.ok ? output : update.output, advice);
    };
    const plan = await apt("install", "--simulate", "--no-install-recommends", ...packages);
    const names = [...plan.matchAll(/^Inst ([^\s:]+)/gm)].map(([, name = ""]) => name);
    await apt("download", ...names.filter((name) => !only || only.test(name) || packages.includes(name)));
    for (const name of readdirSync(cache).filter((each) => each.endsWith(".deb")))
      await run(`unpack ${name}`, "dpkg-deb", ["-x", join(cache, name), root]);
  });
}
