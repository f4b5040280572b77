import { printable } from "../host/words.ts";
import { type Grade, type Mark, ROWS } from "../judge/grade.ts";
import { colour } from "./colour.ts";
import { table } from "./table.ts";

/** Beyond this many kernels, each gets a row of marks and not a table of its own. */
const MAX_IN_FULL = 3;

export function describeGrades(grades: Grade[]): string {
  const passed = grades.filter(({ ok }) => ok).length;
  const body = grades.length <= MAX_IN_FULL ? grades.map(inFull) : [overview(grades), ...grades.flatMap(notes)];
  return [...body, `${passed} of ${grades.length} meet every requirement`].join("\n\n");
}

function title({ file, kernel, calls, passed }: Grade): string {
  const facts = [
    kernel && `Linux ${kernel}`,
    calls && `calls ${calls.set}/${calls.get}`,
    `${passed} of ${ROWS.length}`,
  ];
  return printable(`${file}: ${facts.filter(Boolean).join(", ")}`);
}

function painted({ result }: Mark, words: Record<Mark["result"], string>): string {
  return { pass: colour.green, fail: colour.red, "not-run": colour.dim }[result](words[result]);
}

function inFull(grade: Grade): string {
  const rows = grade.requirements.flatMap((mark, index) => [
    [mark.name, painted(mark, { pass: "pass", fail: "FAIL", "not-run": "not run" }), ROWS[index]?.claim ?? ""],
    ...(mark.note ? [["", "", `> ${printable(mark.note)}`]] : []),
  ]);
  return `${title(grade)}\n${table(["requirement", "", ""], rows)}`;
}

function overview(grades: Grade[]): string {
  const rows = grades.map(({ file, passed, requirements }) => [
    printable(file),
    ...requirements.map((mark) => painted(mark, { pass: "+", fail: "X", "not-run": "." })),
    String(passed),
  ]);
  const key = ROWS.map(({ name, claim }, index) => [String(index + 1), name, claim]);
  const headings = ["kernel", ...ROWS.map((_, index) => `>${index + 1}`), ">passed"];
  return `${table(headings, rows)}\n\n${table([">", "+ pass, X fail, . not run", ""], key)}`;
}

function notes(grade: Grade): string[] {
  const lines = grade.requirements.flatMap(({ name, note }) => (note ? [`  ${name}: ${printable(note)}`] : []));
  return lines.length > 0 ? [[title(grade), ...lines].join("\n")] : [];
}

/** A row for each kernel, and a column for each requirement. */
export function gradesCsv(grades: Grade[]): string {
  const rows = grades.map(({ file, kernel = "", calls, passed, requirements }) => [
    ...[file, kernel, String(calls?.set ?? ""), String(calls?.get ?? ""), String(passed)],
    ...requirements.map(({ result }) => result),
    requirements.flatMap(({ name, note }) => (note ? [`${name}: ${printable(note)}`] : [])).join("; "),
  ]);
  const headings = ["file", "kernel", "set_call", "get_call", "passed", ...ROWS.map(({ name }) => name), "notes"];
  return [headings, ...rows].map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}

/** A student names the file and the kernel, and a spreadsheet would run a cell that starts like a formula. */
function csvCell(text: string): string {
  const inert = /^[=+@\t\r-]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
