// A student at the course's machines: not root, with stf installed and the course's folder to read.
import { chownSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { openGuest } from "../../src/commands/steps/guest.ts";
import { cacheKey, remove } from "../../src/host/files.ts";
import { shipped } from "../../src/host/package.ts";
import { WORK } from "../support/work.js";
import { workspace } from "../support/workspace.js";
import { courseFolder, REHEARSAL } from "./kernel.js";

/** It is kept between runs, as WORK is. That one may lie where only root can look. */
const HOME = join(tmpdir(), `stf-rehearsal-${cacheKey(WORK)}`);
const NOBODY = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

/** Installs the checkout's bundle in a place that anyone can read. */
export async function enrol() {
  const [installed, home] = ["stf", "student"].map((name) => join(HOME, name));
  const course = await courseFolder(HOME);
  remove(installed);
  for (const path of ["package.json", ...JSON.parse(readFileSync(shipped("package.json"))).files])
    cpSync(shipped(path), join(installed, path), { recursive: true });
  const modules = [`${shipped("node_modules")}/.`, join(installed, "node_modules")];
  await execa("cp", ["-al", ...modules]).catch(() => execa("cp", ["-a", ...modules]));
  const own = (folder) => {
    mkdirSync(folder, { recursive: true });
    if (NOBODY.uid) chownSync(folder, NOBODY.uid, NOBODY.gid);
    return folder;
  };
  own(home);

  /** Runs stf in `cwd`, which becomes the student's. */
  const stf = (args, { cwd, env, ...options }) => {
    const description = join(own(cwd), "kernel.json");
    writeFileSync(description, JSON.stringify(REHEARSAL));
    writeFileSync(join(cwd, "stf.json"), JSON.stringify({ name: "A Student", id: "csd1", course }));
    return execa(process.execPath, [join(installed, "bin/stf.js"), ...args], {
      ...NOBODY,
      cwd,
      reject: false,
      env: { HOME: home, STF_WORK: join(home, "work"), STF_EXTRA_KERNEL: description, ...env },
      ...options,
    });
  };
  /** The same kernel, for a test that boots it by itself. */
  const guest = async (cwd) => {
    const { stdout, stderr, exitCode } = await stf(["build", "--json"], { cwd });
    if (exitCode !== 0) throw new Error(stderr);
    const opened = await openGuest({ bzimage: JSON.parse(stdout).bzImage }, workspace());
    return { ...opened, bzImage: { ...opened.bzImage, kernel: REHEARSAL }, calls: REHEARSAL.calls };
  };
  return { stf, guest, course };
}
