import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { UserError } from "./errors.ts";
import { cachedFolder, cacheKey, statOf, withScratch } from "./files.ts";
import { withLock } from "./lock.ts";
import { attempt, failure, run, which } from "./process.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Unpacks Debian's i386 packages, with all that they depend on, into a folder for the guest.
 * apt keeps its state in the work folder, so this needs no root and leaves the host as it was.
 */
export async function guestPackages(packages: string[], { folder, journal }: Workspace): Promise<string> {
  const home = join(folder, "i386");
  const place = join(home, cacheKey(...packages));
  if (statOf(place)) return place;
  if (!which("apt-get"))
    throw new UserError(
      `the guest's ${packages.join(", ")} comes from Debian, and there is no apt-get`,
      "Use --image with a disk that has it.",
    );
  return withLock(home, journal, () =>
    cachedFolder(place, (root) =>
      journal.stage(`Fetch ${packages.join(", ")} for the guest`, () => fetchInto(root, packages, home)),
    ),
  );
}

async function fetchInto(root: string, packages: string[], home: string): Promise<void> {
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
    const { ok, output } = await attempt("apt-get", [
      ...options,
      "install",
      "--yes",
      "--download-only",
      "--no-install-recommends",
      ...packages,
    ]);
    if (!ok)
      throw failure(
        `fetch ${packages.join(", ")} for i386`,
        update.ok ? output : update.output,
        "Check that apt-get can reach Debian's packages.",
      );
    for (const name of readdirSync(join(cache, "archives")).filter((each) => each.endsWith(".deb"))) {
      await run(`unpack ${name}`, "dpkg-deb", ["-x", join(cache, "archives", name), root]);
    }
  });
}
