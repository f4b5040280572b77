import { basename, extname } from "node:path";
import { closest } from "fastest-levenshtein";
import { fold, printable } from "../../host/words.ts";
import { STF_MAX_QUANTUM_MS, STF_MAX_RESERVE_MS, STF_QUANTUM_MS, STF_RESERVE_MS } from "../abi.ts";
import { parseDocuments } from "../document.ts";
import { readDuration } from "../duration.ts";
import { INT_MAX, STANDARD_PARAMETERS } from "../parameters.ts";
import { withPlainSpaces } from "../pasted.ts";
import type { Value } from "../value.ts";
import { aliasesOf, exampleOf, readArgs } from "./arguments.ts";
import { LIMITS, type Scenario, type ScenarioTask, type Step, type Subject } from "./scenario.ts";

type Keys = Pick<Subject, "name" | "parameters">;

const SCENARIO_KEYS = ["name", "description", "cpus", "background", "quantum", "reserve", "duration", "tasks"] as const;
const STEPS = { exit: "exit", spin: "spin: 200ms", sleep: "sleep: 200ms" };

/** One scenario for each YAML document in the text. A task's keys are the policy's parameters. */
export function parseScenarios(
  text: string,
  file: string,
  policy: Keys = { name: "stf", parameters: STANDARD_PARAMETERS },
): Scenario[] {
  const name = printable(basename(file, extname(file)))
    .replace(/\s+/g, " ")
    .normalize("NFC");
  const defaultName = name.slice(0, LIMITS.nameLength).trim() || "scenario";
  return parseDocuments(text, file, example(policy)).map((document) => readScenario(document, defaultName, policy));
}

function example({ parameters }: Keys): string {
  return `The least scenario is "tasks: [{ name: A, ${parameters.map(exampleOf).join(", ")} }]".`;
}

export function readScenario(document: Value, defaultName: string, policy: Keys): Scenario {
  const fields = document.fields("the scenario", SCENARIO_KEYS);
  const items = fields.tasks ? taskItems(fields.tasks) : [];
  if (items.length === 0) throw (fields.tasks ?? document).error("the scenario has no tasks", example(policy));
  const excess = items[LIMITS.tasks]?.body;
  if (excess) throw excess.error(`${items.length} tasks are over the limit of ${LIMITS.tasks}`, "Split the scenario.");

  const lineOfName = new Map<string, number>();
  let steps = 0;
  const tasks = items.flatMap(({ key, body }, index) => {
    const copies = readTask(key, body, index, policy);
    const item = key ?? body;
    for (const task of copies) {
      const earlier = lineOfName.get(task.name);
      if (earlier)
        throw item.error(`the name "${task.name}" is repeated from line ${earlier}`, "Give each task its own name.");
      lineOfName.set(task.name, item.line);
      steps += task.steps.length;
    }
    if (lineOfName.size > LIMITS.tasks)
      throw item.error(`the tasks are over the limit of ${LIMITS.tasks}`, "Split the scenario.");
    if (steps > LIMITS.steps)
      throw item.error(`the steps are over the limit of ${LIMITS.steps}`, "Split the scenario.");
    return copies;
  });
  const cpus = fields.cpus ? readCount(fields.cpus, "cpus", 1, LIMITS.cpus, "Give the number of CPUs.") : 1;
  return {
    name: fields.name ? readName(fields.name) : defaultName,
    ...(cpus > 1 && { cpus }),
    background: fields.background ? readBackground(fields.background) : 0,
    quantumMs: fields.quantum ? readBetween(fields.quantum, "quantum", 1, STF_MAX_QUANTUM_MS) : STF_QUANTUM_MS,
    reserveMs: fields.reserve ? readBetween(fields.reserve, "reserve", 0, STF_MAX_RESERVE_MS) : STF_RESERVE_MS,
    ...(fields.duration && { durationMs: readBetween(fields.duration, "duration", 1, INT_MAX) }),
    parameters: policy.parameters,
    tasks,
  };
}

/** A list of tasks, or tasks keyed by their names. An item of a list may be keyed too. */
function taskItems(tasks: Value): { key?: Value; body: Value }[] {
  const entries = tasks.entries();
  for (const [key, body] of entries) if (!body.isMapping()) key.checkColon();
  if (entries.some(([, body]) => body.isMapping())) return entries.map(([key, body]) => ({ key, body }));
  for (const [, body] of entries) body.checkColon();
  return tasks.list("tasks").map((item) => {
    const [[key, body] = [], other] = item.entries();
    const isKeyed = key?.isText() && body?.isMapping() && !other && key.text("a key") !== "<<";
    return isKeyed && key && body ? { key, body } : { body: item };
  });
}

/** One task, or with "repeat" one for each time. */
function readTask(key: Value | undefined, item: Value, index: number, policy: Keys): ScenarioTask[] {
  const keys = ["name", "start", ...policy.parameters.map(({ name }) => name), "steps", "repeat"];
  const hint = `Under the policy ${policy.name}, a task's keys are: ${keys.join(", ")}. For another policy's keys, give its --policy.`;
  const fields = item.fields("a task", keys, aliasesOf(policy.parameters, keys), hint);
  const label = key ?? fields.name;
  const name = label ? readName(label) : `task${index + 1}`;
  if (fields.name && readName(fields.name) !== name)
    throw fields.name.error(`task "${name}" has a second name`, "Remove it: the task's key is its name.");
  const args = readArgs(policy.parameters, fields, item, name);
  const items = fields.steps?.list("steps") ?? [];
  const steps = items.map(readStep);
  const unreachable = items[steps.findIndex((step) => step.kind === "exit") + 1 || items.length];
  if (unreachable) throw unreachable.error('this step comes after "exit"', "Remove it, or put exit last.");
  const task = { name, startMs: fields.start ? readBetween(fields.start, "start", 0, INT_MAX) : 0, args, steps };
  return fields.repeat ? repeated(task, fields.repeat) : [task];
}

function repeated(task: ScenarioTask, repeat: Value): ScenarioTask[] {
  const { every, times } = repeat.fields("repeat", ["every", "times"]);
  if (!every || !times)
    throw repeat.error(`repeat has no "${every ? "times" : "every"}"`, 'Write it like "{ every: 5s, times: 4 }".');
  const count = readCount(times, "times", 1, LIMITS.tasks, "Give the number of tasks to start.");
  const periodMs = readBetween(every, "every", 0, Math.floor((INT_MAX - task.startMs) / Math.max(1, count - 1)));
  if (`${task.name}.${count}`.length > LIMITS.nameLength)
    throw repeat.error(`with its number, the name is over the limit of ${LIMITS.nameLength} characters`, "Shorten it.");
  return Array.from({ length: count }, (_, at) => ({
    ...task,
    name: `${task.name}.${at + 1}`,
    startMs: task.startMs + at * periodMs,
  }));
}

function readStep(item: Value): Step {
  if (item.isText()) {
    const word = item.text("a step");
    if (fold(word) === "exit") return { kind: "exit" };
    item.checkColon();
    const near = closest(/^\p{L}*/u.exec(fold(word))?.[0] ?? "", Object.keys(STEPS)) as keyof typeof STEPS;
    const others = Object.values(STEPS).filter((step) => step !== STEPS[near]);
    const fix = `Did you mean "${STEPS[near]}"? The other steps are like "${others.join('" and "')}".`;
    throw item.error(`unknown step "${word}"`, fix);
  }
  const fields = item.fields("a step", ["spin", "sleep", "exit"]);
  if (Object.keys(fields).length !== 1) {
    throw item.error(
      "a step is one of spin, sleep and exit",
      'List them in order: "[{ spin: 1s }, { sleep: 1s }, exit]".',
    );
  }
  if (fields.spin) return { kind: "spin", ms: readBetween(fields.spin, "spin", 0, INT_MAX) };
  if (fields.sleep) return { kind: "sleep", ms: readBetween(fields.sleep, "sleep", 0, INT_MAX) };
  if (fields.exit?.isEmpty() || fields.exit?.text("exit").toLowerCase() === "true") return { kind: "exit" };
  throw item.error("exit takes no value", 'Write just "exit".');
}

function readName(value: Value): string {
  const name = withPlainSpaces(value.text("name")).normalize("NFC");
  if (name.length > LIMITS.nameLength)
    throw value.error(`a name is over the limit of ${LIMITS.nameLength} characters`, "Shorten it.");
  if (/\p{Cc}/u.test(name))
    throw value.error(`the name "${name}" holds a line break, a tab or another control character`, "Remove it.");
  return name;
}

function readBackground(value: Value): number {
  return readCount(value, "background", 0, LIMITS.background, "Give the number of ordinary tasks.");
}

function readCount(value: Value, what: string, least: number, most: number, fix: string): number {
  const text = value.text(what);
  if (/^\+?\d+(\.0+)?$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw value.error(`${what} "${text}" is not a count from ${least} to ${most}`, fix);
}

function readBetween(value: Value, what: string, least: number, most: number): number {
  return readDuration(value, what, { least, most });
}
