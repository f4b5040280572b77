import { fstatSync } from "node:fs";
import { mapCalls } from "../guest/programs/calls.ts";
import { checkSources, ownProgram } from "../guest/programs/own-program.ts";
import { readProgram, readsInput } from "../guest/programs/source.ts";
import { UserError } from "../host/errors.ts";
import type { Journal } from "../host/journal.ts";
import { neverCalled } from "../judge/verify/own.ts";
import type { Invocation } from "./invocation.ts";
import { openGuest } from "./steps/guest.ts";
import { runAndJudge } from "./steps/run.ts";
import { showRun } from "./steps/show-run.ts";

const MAX_INPUT_MIB = 16;

export default async function runCommand({
  args: words,
  flags,
  work,
}: Invocation<{ limit: number; root?: boolean; cpus?: number }>): Promise<boolean> {
  const dashes = process.argv.indexOf("--");
  const args = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  const program = {
    sources: words.slice(0, words.length - args.length),
    args,
    limitMs: flags.limit * 1000,
    asRoot: flags.root ?? false,
  };
  checkSources(program);
  const source = readProgram(program.sources);
  // A pipe that nobody closes must not hold up a program that never reads it. With --gdb the input is gdb's.
  const input = readsInput(source) && !flags.gdb ? await standardInput(work.journal) : undefined;
  const guest = await openGuest(flags, work);
  const calls = { given: flags.calls, givenIsKernels: flags.bzimage !== undefined };
  const { used, told } = mapCalls(source.code, guest.calls, calls, guest.policy);
  work.journal.note(`  ${told}`);
  for (const name of source.setAside) work.journal.note(`  ${name} is a copy, and stf's own header stands in for it`);
  const { files, jobs } = await ownProgram(program, { source, used, input }, guest);
  const run = await runAndJudge({ ...guest, files, cpus: flags.cpus }, jobs);
  const last = run.verdicts.at(-1);
  if (last && neverCalled(last, guest.policy))
    last.notes.push(
      `no task joined the policy; on this kernel ${guest.policy.calls.set} is system call ${guest.calls.set}, and the program's ${used.set} leads to it; if the program uses other numbers, give --calls SET/GET`,
    );
  return showRun(run, flags, work);
}

async function standardInput(journal: Journal): Promise<Buffer | undefined> {
  if (process.stdin.isTTY) {
    journal.note("  The program cannot read your terminal. Pipe its input in, as in: echo 7 | stf run prog.c");
    return undefined;
  }
  if (!fstatSync(0).isFile()) journal.note("  reading the program's standard input to its end");
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_INPUT_MIB << 20)
      throw new UserError(`the standard input is over the limit of ${MAX_INPUT_MIB} MiB`, "Give the program less.");
  }
  return Buffer.concat(chunks);
}
