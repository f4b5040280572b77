// The parts of a policy that are data: `parameters`, `calls` and `order`, and the names in `results`.
import { Node } from "ts-morph";
import { fold, suggest } from "../../host/words.ts";
import { STF_MAX_PARAMS } from "../../spec/abi.ts";
import type { Parameter } from "../../spec/parameters.ts";
import type { Description } from "../description.ts";
import { snakeCase } from "../emit/c-text.ts";
import { CLOCK_FIELDS } from "../fields.ts";
import { quote, Refusal } from "./refusal.ts";

/** C's keywords, and the macros that gcc and libc define with small letters. */
const TAKEN_IN_C = new Set(
  `asm auto bool break case char const continue default do double else enum errno extern false float for goto i386 if
  inline int linux long main register restrict return short signed sizeof static struct switch true typedef typeof
  union unix unsigned void volatile while`.split(/\s+/),
);
/** The keys that a scenario's task has under every policy. */
const TASK_KEYS = ["name", "start", "steps", "repeat"];
/** What dmesg adds to the parameters. */
const OWN_LABELS = ["R", "U", "S"];

/** Without the brackets, "as const" and "satisfies" around it. */
export function unwrapped(node: Node): Node {
  const wraps = Node.isParenthesizedExpression(node) || Node.isAsExpression(node) || Node.isSatisfiesExpression(node);
  return wraps ? unwrapped(node.getExpression()) : node;
}

/** The values of an object literal, by key. */
export function entriesOf(node: Node, what: string, keys?: string[]): Map<string, Node> {
  const object = unwrapped(node);
  if (!Node.isObjectLiteralExpression(object))
    throw new Refusal(node, `${what} must be written out in braces`, "docs/language.md has an example.");
  const entries = new Map<string, Node>();
  for (const property of object.getProperties()) {
    const isShort = Node.isShorthandPropertyAssignment(property) && !property.hasObjectAssignmentInitializer();
    if (!Node.isPropertyAssignment(property) && !isShort)
      throw new Refusal(property, `${quote(property)} cannot stand in ${what}`, 'Write "key: value".');
    const name = property.getNameNode();
    const key = Node.isStringLiteral(name) ? name.getLiteralValue() : name.getText();
    if (keys && !keys.includes(key)) throw new Refusal(property, `${what} has no "${key}"`, suggest(key, keys));
    if (entries.has(key)) throw new Refusal(property, `"${key}" is given twice in ${what}`, "Keep one.");
    entries.set(key, Node.isPropertyAssignment(property) ? unwrapped(property.getInitializerOrThrow()) : name);
  }
  return entries;
}

export function readParameters(node: Node): Parameter[] {
  const entries = [...entriesOf(node, "parameters")];
  if (entries.length === 0 || entries.length > STF_MAX_PARAMS)
    throw new Refusal(node, `the call has ${entries.length} parameters`, `Give it 1 to ${STF_MAX_PARAMS}.`);
  const parameters: Parameter[] = [];
  for (const [name, value] of entries) {
    const parameter = readParameter(name, value);
    for (const key of ["name", "label", "field"] as const) {
      // A scenario's keys match in any case, and with or without "_".
      const form = (each: Parameter): string => (key === "name" ? fold(each.name) : each[key]);
      if (parameters.some((each) => form(each) === form(parameter)))
        throw new Refusal(value, `two parameters have the ${key} "${parameter[key]}"`, "Change one.");
    }
    parameters.push(parameter);
  }
  return parameters;
}

function readParameter(name: string, node: Node): Parameter {
  if (!/^[A-Za-z]\w{0,23}$/.test(name))
    throw new Refusal(node, `"${name}" cannot be a parameter's name`, "Use up to 24 Latin letters, digits and _.");
  if (CLOCK_FIELDS.includes(name) || TASK_KEYS.includes(fold(name)) || name in Object.prototype)
    throw new Refusal(node, `every task has a "${name}" already`, "Choose another name for the parameter.");
  const entries = entriesOf(node, `the parameter "${name}"`, ["type", "unit", "label", "field"]);
  const [given, unit, label, field] = ["type", "unit", "label", "field"].map((key) => entries.get(key));
  if (!given) throw new Refusal(node, `the parameter "${name}" has no type`, 'Add type: "int", "long" or "char".');
  const type = readChoice(given, ["int", "long", "char"]);
  if (unit && (type === "char" || !["s", "ms"].includes(readText(unit)))) {
    const fix = 'A time is an int or a long in "s" or "ms". Leave the unit out for anything else.';
    throw new Refusal(unit, `the parameter "${name}" cannot have the unit ${unit.getText()}`, fix);
  }
  const parameter: Parameter = {
    name,
    type,
    ...(unit && { unit: readChoice(unit, ["s", "ms"]) }),
    label: label ? readText(label) : name,
    field: field ? readText(field) : snakeCase(name),
  };
  if (!/^[A-Za-z]\w{0,23}$/.test(parameter.label) || OWN_LABELS.includes(parameter.label)) {
    const fix = `Give it a label of up to 24 Latin letters and digits. dmesg itself uses ${OWN_LABELS.join(", ")}.`;
    throw new Refusal(label ?? node, `"${parameter.label}" cannot be a label`, fix);
  }
  checkCName(field ?? node, parameter.field, "a field of struct d_params");
  return parameter;
}

export function readCalls(node: Node | undefined): Pick<Description["calls"], "set" | "get"> {
  const entries = node && entriesOf(node, "calls", ["set", "get"]);
  const [set = "", get = ""] = ["set", "get"].map((verb) => {
    const value = entries?.get(verb);
    if (value) checkCName(value, readText(value), "a system call");
    return value ? readText(value) : `${verb}_task_params`;
  });
  if (node && set === get) throw new Refusal(node, `two calls are named "${set}"`, "Rename one.");
  return { set, get };
}

export function readOrder(
  node: Node | undefined,
  parameters: Parameter[],
): Pick<Description["order"], "first" | "turns" | "shareBy"> {
  const entries = node && entriesOf(node, "order", ["first", "turns", "shareBy"]);
  const [first, turns, shareBy] = ["first", "turns", "shareBy"].map((key) => entries?.get(key));
  if (turns && !Node.isTrueLiteral(turns) && !Node.isFalseLiteral(turns))
    throw new Refusal(turns, `turns cannot be ${quote(turns)}`, "Write true or false.");
  const names = parameters.map(({ name }) => name);
  return {
    first: first ? readChoice(first, ["least", "greatest"]) : "least",
    turns: Node.isTrueLiteral(turns),
    shareBy: shareBy ? names.indexOf(readChoice(shareBy, names)) : -1,
  };
}

export function checkCName(node: Node, name: string, what: string): void {
  if (/^[A-Za-z]\w{0,39}$/.test(name) && !TAKEN_IN_C.has(name)) return;
  const fix = "Use up to 40 Latin letters, digits and _, and no word that C has a use for.";
  throw new Refusal(node, `"${name}" cannot be the name of ${what}`, fix);
}

function readText(node: Node): string {
  if (Node.isStringLiteral(node)) return node.getLiteralValue();
  throw new Refusal(node, `${quote(node)} is not a word in quotes`, "Write the word itself here, in quotes.");
}

function readChoice<const Choice extends string>(node: Node, choices: Choice[]): Choice {
  const text = readText(node);
  const choice = choices.find((each) => each === text);
  if (choice) return choice;
  throw new Refusal(node, `"${text}" is not one of ${choices.join(", ")}`, suggest(text, choices));
}
