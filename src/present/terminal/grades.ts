import { printable } from "../../host/words.ts";
import type { Grade, Mark, Row } from "../../judge/grade/grade.ts";
import type { Result } from "../../judge/grade/judgement.ts";
import { describeFrame } from "../../spec/frame.ts";
import { colour } from "./colour.ts";
import { table, termLines } from "./table.ts";

/** Beyond this many kernels, each gets a row of marks and not a table of its own. */
const MAX_IN_FULL = 3;
const MAX_FRAMES = 6;

export function describeGrades(grades: Grade[], rows: Row[]): string {
  const passed = grades.filter(({ ok }) => ok).length;
  const body =
    grades.length <= MAX_IN_FULL
      ? grades.map((grade) => inFull(grade, rows))
      : [overview(grades, rows), ...grades.flatMap(notes)];
  return [...body, `${passed} of ${grades.length} meet every requirement`].join("\n\n");
}

/** "7.5 of 10", and what is left for a person to judge. */
export function describeMark({ mark, unmeasured, outOf }: Grade): string | undefined {
  return mark === undefined ? undefined : `${mark} of ${outOf}${unmeasured ? `, and ${unmeasured} not measured` : ""}`;
}

export function factsOf({ kernel, calls }: Grade): string[] {
  return [kernel && `Linux ${kernel}`, calls && `calls ${calls.set}/${calls.get}`].filter(
    (fact) => typeof fact === "string",
  );
}

/** All that a failure tells, as terms and their texts. */
export function explanation({ expected, seen, cause, where, repeat }: Mark): [term: string, text: string][] {
  const frames = where?.slice(0, MAX_FRAMES).map(describeFrame).join(" < ");
  return Object.entries({ expected, seen, where: frames, "likely cause": cause, "repeat it": repeat }).flatMap(
    ([term, text]) => (text ? [[term, printable(text)]] : []),
  );
}

function title(grade: Grade): string {
  const mark = describeMark(grade);
  const facts = [
    ...factsOf(grade),
    `${grade.passed} of ${grade.requirements.length}`,
    ...(mark ? [`mark ${mark}`] : []),
  ];
  return printable(`${grade.file}: ${facts.join(", ")}`);
}

function painted({ result }: Mark, words: Record<Result, string>): string {
  return { pass: colour.green, fail: colour.red, "not-run": colour.dim }[result](words[result]);
}

function inFull(grade: Grade, rows: Row[]): string {
  const lines = grade.requirements.flatMap((mark, index) => [
    [mark.name, painted(mark, { pass: "pass", fail: "FAIL", "not-run": "not run" }), rows[index]?.claim ?? ""],
    ...[mark.reading, mark.result !== "fail" && mark.note].flatMap((text) =>
      text ? [["", "", `> ${printable(text)}`]] : [],
    ),
  ]);
  const failures = grade.requirements
    .filter(({ result }) => result === "fail")
    .map((mark) => [`  ${colour.red(mark.name)} failed`, ...termLines(explanation(mark))].join("\n    "));
  const heading = [title(grade), ...remarksOf(grade)].join("\n  ");
  return [`${heading}\n${table(["requirement", "", ""], lines)}`, ...failures].join("\n\n");
}

function overview(grades: Grade[], rows: Row[]): string {
  const weighed = grades.some(({ mark }) => mark !== undefined);
  const lines = grades.map(({ file, passed, mark, requirements }) => [
    printable(file),
    ...requirements.map((each) => painted(each, { pass: "+", fail: "X", "not-run": "." })),
    ...(weighed ? [passed, mark] : [passed]).map(String),
  ]);
  const key = rows.map(({ name, claim }, index) => [String(index + 1), name, claim]);
  const headings = ["kernel", ...rows.map((_, index) => `>${index + 1}`), ">passed", ...(weighed ? [">mark"] : [])];
  return `${table(headings, lines)}\n\n${table([">", "+ pass, X fail, . not measured", ""], key)}`;
}

/** What a fault hides needs no note of its own, if the fault has one. */
export function notesOf(grade: Grade): string[] {
  const { requirements } = grade;
  const isTold = ({ hiddenBy }: Mark): boolean =>
    requirements.some(({ name, result }) => name === hiddenBy && result === "fail");
  const told = requirements.flatMap((mark) =>
    mark.note && !isTold(mark) ? [`${mark.name}: ${printable(mark.note)}`] : [],
  );
  return [...told, ...remarksOf(grade)];
}

function remarksOf({ remarks = [] }: Grade): string[] {
  return remarks.map((remark) => `remark: ${printable(remark)}`);
}

function notes(grade: Grade): string[] {
  const lines = notesOf(grade);
  return lines.length > 0 ? [[title(grade), ...lines].join("\n  ")] : [];
}
