// A policy's design in words, for the hand-in's README.
import { callNames, killsAtDeadline, LEFT } from "../../policy/description.ts";
import { handoutOf } from "../../policy/handout.ts";
import type { Policy } from "../../policy/policy.ts";
import { STF_QUANTUM_MS } from "../../spec/abi.ts";
import { type Calls, numbersOf } from "../../spec/job.ts";
import { deadlineIndex, formatUnits, runtimeIndex } from "../../spec/parameters.ts";

const WIDTH = 80;

/** Unless a handout has one, a file's first comment may open with it, as in "// Round Robin. ..." */
export function titleOf(policy: Policy): string {
  const { title } = handoutOf(policy);
  if (title) return title;
  const comment = /^\s*(?:\/\/(?!\/)|\/\*+)\s*(.*)/m.exec(policy.source)?.[1] ?? "";
  return /^\p{Lu}[\p{L}\d-]*(?: [\p{L}\d-]+){0,3}(?=[.:])/u.exec(comment)?.[0] ?? `the policy "${policy.name}"`;
}

export function designOf(policy: Policy, numbers: Calls): { calls: string; rules: string } {
  const rules = [queueWords(policy), shareWords(policy), choiceWords(policy), ...endWords(policy)];
  return {
    calls: wrapped(callWords(policy, numbers), ""),
    rules: rules.flatMap((rule) => (rule ? [wrapped(`- ${rule}`, "  ")] : [])).join("\n"),
  };
}

function callWords(policy: Policy, numbers: Calls): string {
  const { name, calls, parameters, order } = policy;
  const names = callNames(policy).with(0, `${calls.set}(${formatUnits(parameters)})`);
  const runtime = parameters[runtimeIndex(parameters)];
  return [
    `${listed(names)} are system calls ${listed(numbersOf(numbers, calls.results).map(String))}.`,
    "The first moves its caller into a new scheduling class, which ranks below the real-time class and above CFS.",
    "The second reads the arguments back.",
    ...calls.results.map((call) => `${call} returns a value that the policy computes for its caller.`),
    ...(runtime ? [`R is ${runtime.label} less the CPU time used since the call.`] : []),
    ...(order.scored
      ? [
          `${order.shareBy < 0 ? "The" : "Within a group, the"} runnable task with the ${order.first} S runs. S comes from`,
        ]
      : ["Tasks have no score. The rest comes from"]),
    `this policy, "${name}", which is compiled to kernel/stf/policy.h:`,
  ].join(" ");
}

function queueWords({ order }: Policy): string | undefined {
  if (order.moves) return "A waiting task's S moves with time, so each choice computes it for every runnable task.";
  if (!order.scored || order.shareBy >= 0) return undefined;
  return "Each CPU keeps its waiting tasks in a red-black tree ordered by S. Only the running task's S can change, so the waiting ones keep their order.";
}

function shareWords({ order, parameters }: Policy): string | undefined {
  const group = parameters[order.shareBy];
  return (
    group &&
    `Tasks with the same ${group.label} are a group. Each group with a runnable task gets an equal share of the CPU${
      order.scored ? "" : ", and its runnable tasks share that equally"
    }. Sleeping banks no credit.`
  );
}

function choiceWords({ order, parameters }: Policy): string {
  const again = `The choice is made again when a task joins, wakes, sleeps or ends, and after each ${STF_QUANTUM_MS} ms that the running one uses.`;
  if (order.turns) return `${again} Equal tasks take turns of that quantum.`;
  if (order.shareBy >= 0) return again;
  const deadline = deadlineIndex(parameters) >= 0 ? " then to the earlier deadline," : "";
  return `${again} Without that quantum, tied tasks could change places all the time. A tie goes to the running task,${deadline} then to the earlier call.`;
}

function endWords(policy: Policy): string[] {
  const { ends, parameters } = policy;
  const limit = formatUnits(parameters.filter((_, at) => at === ends.timeLimit));
  const always = "whether it runs, waits or sleeps. High-resolution timers decide";
  if (killsAtDeadline(policy))
    return [`A task gets SIGKILL when R reaches 0, or ${limit} after its call, ${always} both.`];
  const kills = ends.names.filter((name) => name !== LEFT).map((name) => `"${name}"`);
  return [
    kills.length > 0
      ? `A task gets SIGKILL when the policy's verdict is ${listed(kills, "or")}, ${always} when.`
      : "The policy kills no task.",
    ...(ends.names.includes(LEFT) ? [`A task whose verdict is "${LEFT}" becomes ordinary, and may join again.`] : []),
  ];
}

function listed(words: string[], last = "and"): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}` : words.join("");
}

function wrapped(text: string, indent: string): string {
  const [first = "", ...words] = text.split(" ");
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (longer.length > WIDTH) lines.push(indent + word);
    else lines[lines.length - 1] = longer;
  }
  return lines.join("\n");
}
