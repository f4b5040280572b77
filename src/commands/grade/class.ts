// Grades hand-ins side by side. Each one's evidence goes into its page and is dropped, so a class costs no more memory.
import { join } from "node:path";
import { guestProgram } from "../../guest/programs/freestanding.ts";
import { coresFor } from "../../guest/qemu/own-core.ts";
import { explain, FREE_SPACE } from "../../host/errors.ts";
import { cacheKey, readCache, remove, statOf, writeWhole } from "../../host/files.ts";
import { collectGarbage } from "../../host/heap.ts";
import { ensureTools } from "../../host/install.ts";
import { Journal } from "../../host/journal.ts";
import { plural, printable, shellWord } from "../../host/words.ts";
import { guestMsOf } from "../../judge/grade/evidence.ts";
import { type Grade, type Mark, markOf, type Row, stoppedAt, type Weights, weigh } from "../../judge/grade/grade.ts";
import { fail, unmeasured } from "../../judge/grade/judgement.ts";
import { type BzImage, IS_64_BIT, readBzImage } from "../../kernel/bzimage.ts";
import { handInPage } from "../../present/page/hand-in.ts";
import { type Examined, examine, type Grader } from "./examine.ts";
import type { HandIn } from "./hand-ins.ts";
import { type Outputs, unlessHeld } from "./outputs.ts";
import { type Graded, remarksOnKernel, withRemarksOnCopies } from "./remarks.ts";

export interface Marking {
  grader: Grader;
  rows: Row[];
  weights: Weights | undefined;
  /** The flags that a command needs to repeat a requirement. */
  again: string[];
  out: string;
  outputs: Outputs;
  /** Changes with all that bears on a grade, but the kernel. */
  run: string;
}

/** `saved` gets the grades so far, in the hand-ins' order, after each one. */
export async function gradeClass(
  handIns: HandIn[],
  marking: Marking,
  saved: (grades: Grade[]) => void,
): Promise<Grade[]> {
  const { abi, work } = marking.grader;
  const { outputs } = marking;
  // What is wrong with this machine must not be put down to a hand-in.
  await ensureTools(["qemu-system-i386"], work);
  for (const name of ["runner", "caller"] as const) await guestProgram(name, abi, work);

  const progress = join(marking.out, ".progress");
  const side = Math.min(work.cores, handIns.length);
  const graded: Graded[] = [];
  const done = (): Grade[] => withRemarksOnCopies(graded.filter(Boolean));
  const queue = handIns.entries();
  const worker = async (core: number | undefined): Promise<void> => {
    for (const [index, handIn] of queue) {
      const bzImage = opened(handIn);
      const sha256 = typeof bzImage === "string" ? undefined : bzImage.sha256;
      const memo = join(progress, cacheKey(marking.run, handIn.file, sha256 ?? String(bzImage)));
      let grade = readCache<Grade>(memo);
      if (grade && statOf(grade.report ?? "")) {
        work.journal.note(`  ${printable(handIn.file)} was graded before the interruption`);
      } else {
        const own = { ...work, journal: new Journal() };
        const grader = { ...marking.grader, work: own, core };
        const title = `Grade ${printable(handIn.file)}${handIns.length > 1 ? ` (${index + 1} of ${plural(handIns.length, "hand-in")})` : ""}`;
        grade = await work.journal.stage(title, () =>
          gradeOne(handIn, bzImage, { ...marking, grader }, handIns.length === 1),
        );
        if (!outputs.isWaiting(grade.report ?? "")) unlessHeld(() => writeWhole(memo, JSON.stringify(grade)));
      }
      graded[index] = { grade, owner: handIn.owner, sha256 };
      saved(done());
      collectGarbage();
    }
  };
  await Promise.all(coresFor(side).map(worker));
  // Until every file is in its place, the same command need not grade again.
  if (await outputs.finish()) unlessHeld(() => remove(progress));
  return done();
}

/** Or else why there is no kernel. */
function opened({ kernel, file, problem }: HandIn): BzImage | string {
  try {
    return kernel ? readBzImage(kernel) : (problem ?? "");
  } catch (error) {
    return (explain(error) ?? (error as Error)).message.replace(kernel ?? file, () => file.split("/").at(-1) ?? file);
  }
}

async function gradeOne(
  { file, name }: HandIn,
  bzImage: BzImage | string,
  marking: Marking,
  isAlone: boolean,
): Promise<Grade> {
  const { grader, rows, weights, again, out, outputs } = marking;
  const { calls, evidence, judge } = await examined(bzImage, marking);
  const marksFor = (path: string): Mark[] =>
    rows.map((row) => {
      const repeat = ["stf", "grade", path.replace(/^-/, "./-"), "--only", row.name, ...again];
      return markOf(row, judge(row.name), repeat.map(shellWord).join(" "));
    });
  const requirements = marksFor(file);
  const passed = requirements.filter(({ result }) => result === "pass").length;
  const slug = [...name.replace(/\/bzImage$/, "").replace(/[^\p{L}\p{N}]+/gu, "-")].slice(-50).join("");
  const report = join(out, "hand-ins", `${slug}-${cacheKey(file).slice(0, 6)}.html`.replace(/^-+/, ""));
  const grade: Grade = {
    file,
    ok: passed === rows.length,
    kernel: typeof bzImage === "string" ? undefined : bzImage.release,
    calls,
    passed,
    ...(weights && weigh(requirements, weights)),
    guestMs: Math.round(evidence.reduce((sum, each) => sum + guestMsOf(each), 0)),
    report,
    requirements,
  };
  // The student does not have the assistant's folders.
  const sent = { ...grade, file: name, requirements: marksFor(isAlone ? file : "bzImage") };
  outputs.write(report, handInPage(sent, rows, evidence, grader.policy, grader.rubric.proof));
  const remarks = typeof bzImage === "string" ? [] : await remarksOnKernel(bzImage, evidence);
  return remarks.length > 0 ? { ...grade, remarks } : grade;
}

async function examined(bzImage: BzImage | string, { grader, rows }: Marking): Promise<Examined> {
  if (typeof bzImage === "string") return unbooted(bzImage);
  if (bzImage.is64Bit) return unbooted(`it ${IS_64_BIT}`, "it was built without ARCH=i386");
  return examine(bzImage, grader, rows).catch((error) => afterError(error, bzImage));
}

function unbooted(why: string, cause?: string): Examined {
  return { evidence: [], judge: stoppedAt("boots", fail(why, cause)) };
}

/** One bad hand-in must not stop the others. A full disk would spoil them all. */
function afterError(error: unknown, { path }: BzImage): Examined {
  const known = explain(error);
  if (known?.fix === FREE_SPACE) throw error;
  const why = (known ?? (error as Error)).message.replaceAll(path, "bzImage").replace(/\s+/g, " ");
  if (/start QEMU.*(kernel|initrd|ram disk)/i.test(why)) return unbooted(why);
  return { evidence: [], judge: stoppedAt("boots", unmeasured(`stf could not finish with it: ${why}`)) };
}
