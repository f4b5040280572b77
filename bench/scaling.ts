// The model's and the verifier's time and memory as the events grow.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { simulate } from "../src/judge/model/model.ts";
import { builtInPolicy, type Policy } from "../src/policy/policy.ts";
import { median, type Row } from "./row.ts";
import { dmesgOf, tiedScenario } from "./synthetic-log.ts";

const [FEW, MANY] = [100_000, 1_000_000];
const REPEATS = 5;

interface Cost {
  seconds: number;
  megabytes: number;
}

export async function scalingRows(scratch: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [what, input] of [
    ["model", String],
    ["verifier", (events: number): string => writeLog(events, join(scratch, `${events}.log`))],
  ] as const) {
    const [few, many] = [await measure(what, input(FEW)), await measure(what, input(MANY))];
    const measured = `The ${what}, a million events`;
    const memory = { measure: `${measured}: memory`, unit: "MB", ours: many.megabytes };
    rows.push(
      { measure: measured, unit: "s", ours: many.seconds, baseline: few.seconds, against: "100,000 events", most: 12 },
      { ...memory, baseline: what === "model" ? 300 : 150, against: "the limit", most: 1 },
    );
    if (what === "verifier") rows.push({ ...memory, baseline: few.megabytes, against: "100,000 events", most: 1.2 });
  }
  return rows;
}

async function measure(what: string, input: string): Promise<Cost> {
  const program = fileURLToPath(new URL("measure.js", import.meta.url));
  const costs: Cost[] = [];
  while (costs.length < REPEATS)
    costs.push(JSON.parse((await execa(process.execPath, [program, what, input])).stdout) as Cost);
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...costs.map(({ megabytes }) => megabytes)),
  };
}

function writeLog(events: number, path: string): string {
  const lines: string[] = [];
  const flush = (): void => appendFileSync(path, lines.splice(0).join(""));
  for (const line of dmesgOf(simulate(tiedScenario(events), builtInPolicy("stf") as Policy)))
    if (lines.push(`${line}\n`) === 10_000) flush();
  flush();
  return path;
}
