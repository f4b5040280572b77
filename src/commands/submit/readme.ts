import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { demoList, mainDemo } from "../../guest/programs/demo-sources.ts";
import { fillTemplate, packageVersion } from "../../host/package.ts";
import { printable, shellWord } from "../../host/words.ts";
import type { Verdict } from "../../judge/verdict.ts";
import type { Built } from "../../kernel/build/build.ts";
import { parseConfig } from "../../kernel/build/config.ts";
import { COURSE_KERNEL } from "../../kernel/kernels.ts";
import { isShipped } from "../../policy/cache.ts";
import type { Policy } from "../../policy/policy.ts";
import { mainLines } from "../../present/dmesg.ts";
import { table } from "../../present/terminal/table.ts";
import { describeRun, findingLine, summaryOf } from "../../present/terminal/verdicts.ts";
import { STF_PERIOD_MS, STF_RESERVE_MS } from "../../spec/abi.ts";
import type { ChosenKernel } from "../steps/build.ts";
import type { JudgedRun } from "../steps/run.ts";
import { designOf, titleOf } from "./design.ts";
import type { KernelFile } from "./files.ts";

export interface Story {
  chosen: ChosenKernel;
  built: Built;
  run: JudgedRun;
  files: KernelFile[];
  /** Whether the tests ran on a disk image. */
  onDisk: boolean;
  notes: string | undefined;
}

/** Plain text, so that a name needs no escaping. Nothing in it depends on the host or the day. */
export function handInReadme({ chosen, built, run, files, onDisk, notes }: Story): string {
  const { selection, student, policy } = chosen;
  const { kernel } = selection;
  const { calls, replaced } = built.plan;
  const demos = run.verdicts.filter(({ name }) => name.startsWith("demo/"));
  const failures = run.verdicts
    .filter(({ status }) => status !== "passed")
    .flatMap((verdict) =>
      (verdict.findings.length > 0 && !verdict.cause ? verdict.findings.map(findingLine) : [summaryOf(verdict)]).map(
        (line) => printable(`${verdict.name}: ${line}`),
      ),
    );
  const cautions = [
    !kernel.course && `This is NOT the course's Linux ${COURSE_KERNEL.version}.`,
    failures.length > 0 &&
      `This kernel FAILED these checks, and was packed all the same:\n\n${indent(failures.join("\n"))}`,
  ];
  const title = `HY-345, Assignment 4: ${titleOf(policy)}`;
  const listed = demoList(policy);
  const demo = mainDemo(listed);
  const width = Math.max(...listed.map(({ name }) => name.length)) + 3;
  const own = isShipped(policy.name, policy.source) ? undefined : policyPath(policy);
  const flag = ` --policy ${shellWord(own ?? policy.name)}`;
  return fillTemplate("hand-in/README", {
    title: `${title}\n${"=".repeat([...title].length)}`,
    policyFile: own ? `- ${own} is the policy, from which all of this follows.\n` : "",
    demoList: indent(listed.map(({ name, shows }) => name.padEnd(width) + shows).join("\n")),
    ...designOf(policy, calls),
    name: student.name ?? "",
    id: student.id ?? "",
    release: run.header?.release ?? "",
    version: kernel.version,
    caution: cautions.map((text) => (text ? `\n${text}\n` : "")).join(""),
    compiler: kernel.course ? "With gcc 4.9 first on PATH, as the course has it" : "Then",
    tool: packageVersion(),
    sha256: built.sha256,
    running: runningSteps(parseConfig(readFileSync(built.config, "latin1")), demo, flag),
    policySource: indent(policy.source.trim()),
    adapter: kernel.adapter.path,
    reserve: String(STF_RESERVE_MS),
    period: String(STF_PERIOD_MS),
    files: table(
      ["file", "what was done"],
      files.flatMap((file) => fileRows(file, built)),
    ),
    replaced: replaced.length > 0 ? `\nOf Assignment 3:\n\n${indent(replaced.join("\n"))}\n` : "",
    where: onDisk ? "on a disk image" : "from an initramfs, without a disk image",
    results: stripVTControlCharacters(describeRun(run.verdicts, false)),
    demos:
      demos.length > 0
        ? demos.map((verdict) => demoText(verdict, demo)).join("\n\n")
        : "The demos were not part of this run.",
    notes: notes === undefined ? "" : `\n\nNotes\n-----\n\n${notes.trim()}\n`,
  });
}

/** Where the hand-in has a policy that stf does not ship. The file's name is the policy's in dmesg. */
export function policyPath({ name }: Policy): string {
  return `policy/${name}.ts`;
}

function runningSteps(config: Map<string, string>, demo: string, flag: string): string {
  const letter = config.get("IDE_GD_ATA") === "y" ? "h" : config.get("ATA_PIIX") === "y" ? "s" : undefined;
  if (!letter) return fillTemplate("hand-in/run-without-disk.txt", { demo, flag }).trimEnd();
  const node = letter === "h" ? "3 64" : "8 16";
  return fillTemplate("hand-in/run-on-disk.txt", { root: `/dev/${letter}da`, node, demo }).trimEnd();
}

function fileRows({ path, own }: KernelFile, { plan }: Built): string[][] {
  const edits = plan.edits.filter(({ file }) => file === path).map(({ why }) => why);
  const generated = plan.files.has(path) && edits.length === 0 ? [isNew(path, plan) ? "new" : "changed"] : [];
  const whys = new Set([...(own ? ["the student's own work"] : []), ...edits, ...generated]);
  return [...whys].map((why, index) => [index === 0 ? path : "", why]);
}

function isNew(path: string, { whole, changes }: Built["plan"]): boolean {
  return whole.includes(path) || (changes.has(path) && changes.get(path)?.before === undefined);
}

function demoText(verdict: Verdict, main: string): string {
  const lines = [...verdict.output, ...(verdict.name === `demo/${main}` ? ["", ...mainLines(verdict, 12)] : [])];
  return `./${verdict.name.slice("demo/".length)}\n\n${indent(lines.join("\n"))}`;
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "    ");
}
