// What a course's handout adds to a policy. It lies beside the policy's file, as NAME.handout.yaml.
import { dirname, resolve } from "node:path";
import { statOf } from "../host/files.ts";
import { shipped } from "../host/package.ts";
import { parseDocuments } from "../spec/document.ts";
import { readScenario } from "../spec/scenario/parse.ts";
import type { Scenario } from "../spec/scenario/scenario.ts";
import { readDocument } from "../spec/text.ts";
import type { Value } from "../spec/value.ts";
import { builtInPolicy, POLICY_NAMES, type Policy } from "./policy.ts";

export interface Handout {
  /** What the handout calls the policy. */
  title: string | undefined;
  /** For requirements that it names in words of its own: the name that the grader would give, and that one. */
  names: [usual: Value, own: string][];
  /** By a parameter's place: an argument that a kernel may accept or refuse, as it likes. */
  open: (number | undefined)[];
  /** Each way in which it can be read, in words. `policy` is as --policy takes it; without one, it is the file's own. */
  readings: { says: string; policy: string | undefined }[];
  demos: HandoutDemo[];
}

/** A demo with processes that a handout describes. */
export interface HandoutDemo {
  name: string;
  shows: string;
  cast: Scenario;
  /** The comment of its source, and what its first line foretells. */
  why?: string;
  expect?: string;
}

const KEYS = ["title", "names", "open", "readings", "demos"] as const;
const DEMO_KEYS = ["name", "shows", "why", "expect", "scenario"] as const;
const EXAMPLE = 'Write "title: My Policy"; docs/rubric.md has an example.';

/** A file that has none beside it gets that of a shipped policy which means the same. */
export function handoutOf(policy: Policy): Handout {
  const file = fileOf(policy);
  const [document] = file ? parseDocuments(readDocument(file), file, EXAMPLE) : [];
  const { title, names, open, readings, demos } = document?.fields("a handout", KEYS) ?? {};
  const keys = policy.parameters.map(({ name }) => name);
  const openValues = open?.fields("open", keys) ?? {};
  return {
    title: title?.text("title"),
    names: names ? readNames(names) : [],
    open: keys.map((key) => openValues[key] && readInteger(openValues[key], key)),
    readings: readings?.list("readings").map((each) => readReading(each, dirname(file ?? ""))) ?? [],
    demos: readDemos(demos?.list("demos") ?? [], policy),
  };
}

function fileOf(policy: Policy): string | undefined {
  const beside = (file: string): string => file.replace(/(\.[cm]?[jt]s)?$/, ".handout.yaml");
  if (builtInPolicy(policy.name)?.file !== policy.file && statOf(beside(policy.file))) return beside(policy.file);
  const twin = POLICY_NAMES.find(
    (name) =>
      statOf(beside(shipped("policies", name))) && meaningOf(builtInPolicy(name) as Policy) === meaningOf(policy),
  );
  return twin && beside(shipped("policies", twin));
}

/** Comments, layout and types have no bearing on it. */
export function meaningOf({ calls, parameters, order, formulas }: Policy): string {
  return JSON.stringify([calls, parameters, order, formulas], (key, value) => (key === "text" ? undefined : value));
}

function readNames(names: Value): Handout["names"] {
  const example = 'Write a line for each, such as "order: least-slack".';
  if (!names.isMapping() && !names.isEmpty()) throw names.error('names must be "key: value" pairs', example);
  return names.entries().map(([usual, value]) => {
    const own = value.text("a requirement's name");
    if (/^[a-z][\w-]*$/.test(own)) return [usual, own];
    throw value.error(`"${own}" cannot name a requirement`, "Use small letters, digits and dashes.");
  });
}

function readInteger(value: Value, key: string): number {
  const text = value.text(key);
  if (/^-?\d{1,10}$/.test(text)) return Number(text);
  throw value.error(`${key} is "${text}", which is no whole number`, "Write the argument as the call takes it.");
}

function readReading(reading: Value, folder: string): Handout["readings"][number] {
  const { says, policy } = reading.fields("a reading", ["says", "policy"]);
  if (!says) throw reading.error('the reading has no "says"', "Add a sentence that tells a student what it is.");
  const name = policy?.text("policy");
  return { says: says.text("says"), policy: name && !builtInPolicy(name) ? resolve(folder, name) : name };
}

function readDemos(items: Value[], policy: Policy): HandoutDemo[] {
  const taken = ["params", "takeover", "starvation", "errors", "demo", "all", "clean"];
  return items.map((item) => {
    const { name, shows, why, expect, scenario } = item.fields("a demo", DEMO_KEYS);
    if (!name || !shows || !scenario)
      throw item.error('a demo needs "name", "shows" and "scenario"', "docs/hand-in.md has an example.");
    const word = name.text("name");
    if (!/^(?!end-)[a-z][a-z\d-]*$/.test(word) || taken.includes(word))
      throw name.error(
        `"${word}" cannot name this demo`,
        "Use small letters, digits and dashes, and a name that is free.",
      );
    taken.push(word);
    const cast = readScenario(scenario, word, policy);
    const isPlain = cast.tasks.every(
      ({ name, args, steps }) =>
        /^\w{1,15}$/.test(name) &&
        policy.accepts(args) &&
        /^(sleep,)?(spin,exit,)?$/.test(steps.map(({ kind }) => `${kind},`).join("")),
    );
    if (!isPlain || cast.tasks.length > 16 || scenario.entries().length > 1)
      throw scenario.error(
        `the demo "${word}" cannot be written as a program`,
        "Give only tasks: at most 16, named by short words, with accepted arguments. Each may sleep once, and then spin once and exit.",
      );
    return { name: word, shows: shows.text("shows"), cast, why: why?.text("why"), expect: expect?.text("expect") };
  });
}
