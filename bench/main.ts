// npm run bench [-- GROUP...]: measures stf beside its baselines, in one run. docs/speed.md has the method.
import { cpus, tmpdir } from "node:os";
import { withScratch } from "../src/host/files.ts";
import { exitCleanlyOnSignals } from "../src/host/interrupt.ts";
import { table } from "../src/present/terminal/table.ts";
import { gradingRows } from "./grade.ts";
import { loopRows } from "./loop.ts";
import type { Row } from "./row.ts";
import { scalingRows } from "./scaling.ts";
import { switchRows } from "./switches.ts";

const GROUPS: Record<string, (scratch: string) => Promise<Row[]>> = {
  loop: loopRows,
  switches: switchRows,
  scaling: scalingRows,
  grading: gradingRows,
};

exitCleanlyOnSignals();
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (asked.some((name) => !Object.hasOwn(GROUPS, name))) {
  console.error(`bench: there is no such group.\n  Choose from: ${Object.keys(GROUPS).join(", ")}.`);
  process.exit(2);
}
const rows: Row[] = [];
await withScratch(tmpdir(), async (scratch) => {
  for (const [name, group] of Object.entries(GROUPS)) if (asked.includes(name)) rows.push(...(await group(scratch)));
});

const figure = (value: number): string => String(Number(value.toPrecision(value >= 1000 ? 4 : 3)));
const isMet = ({ ours, baseline, most = Infinity }: Row): boolean => ours / baseline <= most;
const cells = rows.map((row) => [
  row.measure,
  ...[row.ours, row.baseline].map((value) => `${figure(value)} ${row.unit}`.trim()),
  row.against,
  (row.ours / row.baseline).toFixed(3),
  String(row.most ?? ""),
  row.most === undefined ? "" : isMet(row) ? "met" : "MISSED",
]);
console.log(`\n${cpus().length} cores of ${cpus()[0]?.model}, Node.js ${process.versions.node}\n`);
console.log(table(["measure", ">stf", ">baseline", "which is", ">ratio", ">at most", ""], cells));
process.exitCode = rows.every(isMet) ? 0 : 1;
