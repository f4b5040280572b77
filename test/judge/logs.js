// Logs of a booted Linux 6.1, and ways to doctor them.
import { readFileSync } from "node:fs";
import { verifyLog } from "../../src/judge/verify-log.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";

const read = (name) => readFileSync(new URL(`../fixtures/logs/${name}.log`, import.meta.url), "utf8");

export const HANDOUT = read("handout");
export const TWO_CPUS = read("two-cpus");
export const LONG_START = read("long-start");
export const RARE_END = read("rare-end");
export const SCENARIOS = read("scenarios");

/** One job of SCENARIOS, as a run of its own. */
export function runOf(name) {
  const [header, ...jobs] = SCENARIOS.split(/^(?=stf-job: )/m);
  return header.replace('"jobs":7', '"jobs":1') + jobs.find((job) => job.includes(`"name":"${name}"`));
}

export const linesOf = (log) => log.trimEnd().split("\n");

/** The kernel's lines alone, as "dmesg -t" prints them. */
export function dmesgOf(log) {
  return linesOf(log)
    .filter((line) => line.startsWith("<"))
    .map((line) => `${line.slice(3)}\n`)
    .join("");
}

/** Makes each replacement in turn. One that changes nothing is a mistake in the test. */
export function doctored(log, ...changes) {
  return changes.reduce((text, [from, to]) => {
    const changed = text.replace(from, to);
    if (changed === text) throw new Error(`the log has no ${from}`);
    return changed;
  }, log);
}

/** Closes the gaps in the numbers, as if the kernel had never made the lines that were taken out. */
export function renumbered(log) {
  let number = 0;
  return log.replace(/stf: #\d+/g, () => `stf: #${++number}`);
}

export async function verdictsOf(log, { timed = true, policy } = {}) {
  const policyFor = async (name) => builtInPolicy(policy ?? name) ?? builtInPolicy("stf");
  return (await verifyLog(linesOf(log), { file: "log", policyFor, timed })).verdicts;
}

export const statusesOf = async (log, options) => (await verdictsOf(log, options)).map(({ status }) => status);

/** A saved run of a user's program, from the lines of its record and its dmesg. */
export function ownRun(record, dmesg = "") {
  const job = { kind: "program", name: "run/p.c", argv: ["/stf/program"], uid: 0, limitMs: 60_000, own: true };
  const facts = ["begin", "zero 1000000", ...record].map((line) => `guest: ${line}\n`).join("");
  return `${linesOf(HANDOUT)[0]}\nstf-job: ${JSON.stringify(job)}\n${facts}${dmesg}guest: end ${record.length + 1}\n`;
}
