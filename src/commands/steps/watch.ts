// stf test --watch: runs again whenever one of the user's files changes, until Ctrl-C.
import { relative, resolve } from "node:path";
import { Watcher } from "../../host/watcher.ts";
import { printable, someOf } from "../../host/words.ts";
import { warmUp } from "../../policy/cache.ts";
import { type Invocation, invocationOf } from "../invocation.ts";
import { showError } from "./show-error.ts";
import { type Inputs, runInputs, settingsInputs } from "./watch-inputs.ts";

const MOST_NAMED = 4;

/** A run is never cut short: a save in the middle of one starts the next. */
export async function watch<Own>(
  first: Invocation<Own>,
  run: (each: Invocation<Own>) => Promise<unknown>,
): Promise<never> {
  const { args, typed } = first;
  const watcher = new Watcher();
  // As with "stf test --watch | head": nobody reads any more.
  process.stdout.once("error", () => process.exit());
  let inputs: Inputs = { followed: [], paths: [] };
  for (;;) {
    const journal = first.work.journal.afresh();
    const settings = settingsInputs(typed.settings);
    // Each file is followed before it is read. While the settings are wrong, what they last named is still followed.
    const follow = (): void => watcher.follow([...settings.followed, ...inputs.followed]);
    try {
      follow();
      const invocation = await invocationOf(args, typed, journal);
      inputs = runInputs(args, invocation.flags);
      follow();
      await run(invocation);
    } catch (error) {
      showError(error, typed, journal);
    }
    const paths = [...inputs.paths, ...settings.paths];
    if (paths.some((path) => path.endsWith(".ts"))) await warmUp(first.work.folder).catch(() => {});
    const watched = paths.length > 0 ? named(paths) : "for an stf.yaml, since this run reads no file of yours";
    journal.note(`\nWatching ${watched}. Press Ctrl-C to stop.`);
    journal.note(`\nChanged: ${named(await watcher.changes())}`);
  }
}

function named(paths: string[]): string {
  return printable(someOf([...new Set(paths.map(shortPath))], MOST_NAMED));
}

function shortPath(path: string): string {
  const near = relative(process.cwd(), path) || ".";
  return near.startsWith("../..") ? resolve(path) : near;
}
