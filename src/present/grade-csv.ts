// A class's marks for a spreadsheet: a row for each kernel, and a column for each requirement.
import { stringify } from "csv-stringify/sync";
import type { Grade, Row } from "../judge/grade/grade.ts";
import { notesOf } from "./terminal/grades.ts";

export interface CsvStyle {
  /** Where numbers have a decimal comma, Excel parts the cells by semicolons, and misreads "7.5". */
  semicolons: boolean;
  /** Without a byte-order mark, Excel reads the file in the machine's code page. */
  bom: boolean;
}

export function gradesCsv(grades: Grade[], rows: Row[], { semicolons, bom }: CsvStyle): string {
  const weighed = grades.some(({ mark }) => mark !== undefined);
  const lines = grades.map((grade) => {
    const { file, kernel, calls, passed, requirements, mark, unmeasured, outOf } = grade;
    return [
      ...[file, kernel, calls?.set, calls?.get, passed],
      ...requirements.map(({ result }) => result),
      notesOf(grade).join("; "),
      ...(weighed ? [mark, unmeasured, outOf] : []),
    ];
  });
  const headings = [
    ...["file", "kernel", "set_call", "get_call", "passed", ...rows.map(({ name }) => name), "notes"],
    ...(weighed ? ["mark", "unmeasured", "out_of"] : []),
  ];
  return stringify([headings, ...lines], {
    bom,
    delimiter: semicolons ? ";" : ",",
    cast: { number: (value) => String(value).replace(".", semicolons ? "," : ".") },
    quoted_match: /\r/,
    // A student names the file and the kernel, and a spreadsheet would run a cell that starts like a formula.
    escape_formulas: true,
  });
}
