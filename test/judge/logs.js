// Logs of a booted Linux 6.1, and ways to doctor them.
import { readFileSync } from "node:fs";
import { verifyLog } from "../../src/judge/verify/log.ts";
import { builtInPolicy } from "../../src/policy/policy.ts";

const read = (name) => readFileSync(new URL(`../fixtures/logs/${name}.log`, import.meta.url), "utf8");

export const HANDOUT = read("handout");
export const TWO_CPUS = read("two-cpus");
export const LONG_START = read("long-start");
export const RARE_END = read("rare-end");
export const SCENARIOS = read("scenarios");
export const EARLIER = { stf: read("earlier-stf"), ltf: read("earlier-ltf") };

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

/** Each line is "CPU NAME WORDS", or the words alone. A is the best task and C the worst, and none gets to run. */
export function logOf(cpus, lines) {
  const pid = (name) => `pid ${name.charCodeAt(0)} (${name})`;
  const times = (name) => `D=${name.charCodeAt(0)}s T=1000ms R=1000ms S=${name.charCodeAt(0) - 1}.000s`;
  const ends = [..."CBA"].map((name) => `0 ${name} exits`);
  const told = [...lines, ...ends].map((line) => {
    const [, cpu, name, words] = /^(\d) ([ABC]) (.*)/.exec(line) ?? [];
    if (!name) return `cpu0 ${line}`;
    const rival = /^preempts (.)/.exec(words)?.[1];
    if (rival) return `cpu${cpu} ${pid(name)} preempts ${pid(rival)}: ${times(name)} against ${times(rival)}`;
    return `cpu${cpu} ${pid(name)} ${words}${words.startsWith("may") ? "" : `: ${times(name)}`}`;
  });
  const all = [`cpu0 policy stf, quantum 10ms, reserve 5ms in 100ms, ${cpus}`, ...told, "cpu0 no task is left"];
  return all.map((line, index) => `stf: #${index + 1} t=1.000000 ${line}\n`).join("");
}
