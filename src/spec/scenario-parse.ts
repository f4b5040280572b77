import { basename, extname } from "node:path";
import { closest } from "fastest-levenshtein";
import { printable } from "../host/words.ts";
import { STF_MAX_QUANTUM_MS, STF_MAX_RESERVE_MS, STF_QUANTUM_MS, STF_RESERVE_MS } from "./abi.ts";
import { parseDocuments } from "./document.ts";
import { readDuration } from "./duration.ts";
import { withPlainSpaces } from "./pasted.ts";
import { INT_MAX, LIMITS, type Scenario, type ScenarioTask, type Step } from "./scenario.ts";
import { fold, type Value } from "./value.ts";

const EXAMPLE = 'The least scenario is "tasks: [{ name: A, deadline: 5s, runtime: 1s }]".';
const SCENARIO_KEYS = ["name", "description", "background", "quantum", "reserve", "tasks"] as const;
const TASK_KEYS = ["name", "start", "deadline", "runtime", "steps"] as const;
/** D and T are the handout's letters. */
const TASK_ALIASES = { estimated_runtime: "runtime", D: "deadline", T: "runtime" } as const;
const DEADLINES = { least: (-INT_MAX - 1) * 1000, most: INT_MAX * 1000, wholeSeconds: true };
const RUNTIMES = { least: -INT_MAX - 1, most: INT_MAX };
const STEPS = { exit: "exit", spin: "spin: 200ms", sleep: "sleep: 200ms" };

/** One scenario for each YAML document in the text. */
export function parseScenarios(text: string, file: string): Scenario[] {
  const name = printable(basename(file, extname(file)))
    .replace(/\s+/g, " ")
    .normalize("NFC");
  const defaultName = name.slice(0, LIMITS.nameLength).trim() || "scenario";
  return parseDocuments(text, file, EXAMPLE).map((document) => readScenario(document, defaultName));
}

function readScenario(document: Value, defaultName: string): Scenario {
  const fields = document.fields("the scenario", SCENARIO_KEYS);
  const items = fields.tasks ? taskItems(fields.tasks) : [];
  if (items.length === 0) throw (fields.tasks ?? document).error("the scenario has no tasks", EXAMPLE);
  const excess = items[LIMITS.tasks]?.body;
  if (excess) throw excess.error(`${items.length} tasks are over the limit of ${LIMITS.tasks}`, "Split the scenario.");

  const lineOfName = new Map<string, number>();
  let steps = 0;
  const tasks = items.map(({ key, body }, index) => {
    const task = readTask(key, body, index);
    const item = key ?? body;
    const earlier = lineOfName.get(task.name);
    if (earlier)
      throw item.error(`the name "${task.name}" is repeated from line ${earlier}`, "Give each task its own name.");
    lineOfName.set(task.name, item.line);
    steps += task.steps.length;
    if (steps > LIMITS.steps)
      throw item.error(`the steps are over the limit of ${LIMITS.steps}`, "Split the scenario.");
    return task;
  });
  return {
    name: fields.name ? readName(fields.name) : defaultName,
    background: fields.background ? readBackground(fields.background) : 0,
    quantumMs: fields.quantum ? readBetween(fields.quantum, "quantum", 1, STF_MAX_QUANTUM_MS) : STF_QUANTUM_MS,
    reserveMs: fields.reserve ? readBetween(fields.reserve, "reserve", 0, STF_MAX_RESERVE_MS) : STF_RESERVE_MS,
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

function readTask(key: Value | undefined, item: Value, index: number): ScenarioTask {
  const fields = item.fields("a task", TASK_KEYS, TASK_ALIASES);
  const label = key ?? fields.name;
  const name = label ? readName(label) : `task${index + 1}`;
  if (fields.name && readName(fields.name) !== name)
    throw fields.name.error(`task "${name}" has a second name`, "Remove it: the task's key is its name.");
  if (!fields.deadline) {
    const runtimeMs = fields.runtime ? readDuration(fields.runtime, "runtime", RUNTIMES) : 0;
    const fix = `Add one, like "deadline: ${Math.max(5, Math.ceil(runtimeMs / 1000))}s".`;
    throw item.error(`task "${name}" has no deadline`, fix);
  }
  if (!fields.runtime) throw item.error(`task "${name}" has no runtime`, 'Add one, like "runtime: 500ms".');
  const deadlineMs = readDuration(fields.deadline, "deadline", DEADLINES);
  const items = fields.steps?.list("steps") ?? [];
  const steps = items.map(readStep);
  const unreachable = items[steps.findIndex((step) => step.kind === "exit") + 1 || items.length];
  if (unreachable) throw unreachable.error('this step comes after "exit"', "Remove it, or put exit last.");
  return {
    name,
    startMs: fields.start ? readBetween(fields.start, "start", 0, INT_MAX) : 0,
    deadlineS: deadlineMs / 1000,
    runtimeMs: readDuration(fields.runtime, "runtime", { ...RUNTIMES, isLikely: (ms) => ms <= deadlineMs }),
    steps,
  };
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
  const text = value.text("background");
  if (/^\+?\d+(\.0+)?$/.test(text) && Number(text) <= LIMITS.background) return Number(text);
  throw value.error(
    `background "${text}" is not a count from 0 to ${LIMITS.background}`,
    "Give the number of ordinary tasks.",
  );
}

function readBetween(value: Value, what: string, least: number, most: number): number {
  return readDuration(value, what, { least, most });
}
