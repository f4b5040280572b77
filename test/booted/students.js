import { join } from "node:path";
import { expect } from "vitest";
import { runAndJudge } from "../../src/commands/steps/run.ts";
import { mapCalls } from "../../src/guest/programs/calls.ts";
import { ownProgram } from "../../src/guest/programs/own-program.ts";
import { readProgram } from "../../src/guest/programs/source.ts";
import { JOINED, PROGRAMS } from "../guest/students.js";
import { tempFolder } from "../support/cli.js";

/** What "stf run" would boot for p.c among these files. */
export function prepared(files, guest, input) {
  const sources = [join(tempFolder(files), "p.c")];
  const source = readProgram(sources);
  const { used } = mapCalls(source.code, guest.calls, {});
  return ownProgram({ sources, args: [], limitMs: 20_000, asRoot: false }, { source, used, input }, guest);
}

/** Runs them all in one boot, each in a folder of its own. `build` does on the host what a disk's compiler would. */
export async function expectAllJoin(guest, { programs = PROGRAMS, build } = {}) {
  const [files, jobs] = [new Map(), []];
  for (const [index, [name, [sources]]] of Object.entries(programs).entries()) {
    const own = await prepared(sources, build ? { ...guest, image: { hasCompiler: true } } : guest);
    const folder = `stf/${index}`;
    for (const [path, bytes] of own.files) files.set(path.replace(/^stf/, folder), bytes);
    const [first, last] = [own.jobs[0], own.jobs.at(-1)];
    if (build) files.set(`${folder}/program`, await build(own.files, first.argv.slice(2)));
    else if (first !== last)
      jobs.push({ ...first, argv: ["/bin/sh", "-c", `cd /${folder}; . ./build-here.sh`, ...first.argv.slice(1)] });
    jobs.push({ ...last, name, argv: [`/${folder}/program`] });
  }
  const { verdicts } = await runAndJudge({ ...guest, files }, jobs);
  expect(verdicts.filter(({ status }) => status !== "passed").map(({ name, output }) => [name, output])).toEqual([]);
  expect(verdicts.filter(({ name }) => name !== "disk/build").map(({ name, output }) => [name, output])).toEqual(
    Object.keys(programs).map((name) => [name, [JOINED]]),
  );
}
