// What to write in place of an expression that a policy cannot hold.
import { Node } from "ts-morph";
import type { Scope } from "./scope.ts";

export const THE_TIME = "Use task.elapsed, the time since the call. The time now is task.calledAt + task.elapsed.";
export const NO_TABLES = 'For a table of values, write a helper with an "if" for each.';
const NO_INFINITY = "Write a large number in its place, such as 2 ** 40.";
const ALLOWED =
  "Use + - * %, comparisons, ?:, Math.min, Math.max, Math.abs, and Math.floor, ceil or trunc of a division.";
const NO_POWERS =
  "** and << take only constants. Write x * 8 for x << 3, and Math.floor(x / 2) for x >> 1. " +
  'For a power or a logarithm that varies, write a helper with an "if" for each step.';

/** For a name that stands for no value. */
export function insteadOfName(name: string, { names, file }: Scope): string {
  if (file.functions.has(name)) return `It is a function. Call it, as in ${name}(task).`;
  if (name === "now" || name === "elapsed") return THE_TIME;
  if (name === "Infinity") return NO_INFINITY;
  const task = [...names].find(([, term]) => term === "task")?.[0];
  if (task && file.fields.has(name)) return `Write ${task}.${name}.`;
  return "Use the task's fields, and constants declared above.";
}

export function insteadOfExpression(node: Node): string {
  if (Node.isArrayLiteralExpression(node) || Node.isObjectLiteralExpression(node)) return NO_TABLES;
  if (Node.isElementAccessExpression(node)) return `Name a field with a dot. ${NO_TABLES}`;
  if (Node.isBinaryExpression(node) && /^(\*\*|<<|>>>?)$/.test(node.getOperatorToken().getText())) return NO_POWERS;
  if (/^Math\.(pow|exp|log\w*)\(/.test(node.getText())) return NO_POWERS;
  return /^Number\.(MAX|MIN|POSITIVE|NEGATIVE)_/.test(node.getText()) ? NO_INFINITY : ALLOWED;
}
