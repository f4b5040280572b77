import { type BinaryExpression, type CallExpression, Node, SyntaxKind } from "ts-morph";
import { suggest } from "../host/words.ts";
import { snakeCase } from "./c-text.ts";
import { corners, FIELD_RANGES, holdsZero, magnitude, type Range, union } from "./range.ts";
import { quote, Refusal } from "./refusal.ts";

export type Term = { type: "number"; c: string; range: Range } | { type: "boolean" | "verdict"; c: string };
type NumberTerm = Extract<Term, { type: "number" }>;

export interface Scope {
  /** "task" stands for the function's parameter. */
  names: Map<string, Term | "task">;
  /** Only a verdict may read the time. */
  timed: boolean;
}

const VERDICTS = ["alive", "runtime-exhausted", "deadline-missed"];
const COMPARISONS: Record<string, string> = {
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
  "===": "==",
  "!==": "!=",
  "==": "==",
  "!=": "!=",
};
const ARITHMETIC: Record<string, (x: number, y: number) => number> = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
};
const ALLOWED =
  "Use + - * %, comparisons, ?:, Math.min, Math.max, Math.abs, and Math.floor, ceil or trunc of a division.";
/** Constants outside the function are written out wherever they are used, so a chain of them can double at each link. */
const MAX_TERM = 20_000;
const MOVES = "would change while the task waits, and the kernel's queue is sorted only once";
const STANDS_STILL =
  "Use calledAt or absoluteDeadline: subtracting the same time from every task leaves their order alone.";

export function compileExpression(node: Node, scope: Scope): Term {
  const term = compileTerm(node, scope);
  if (term.c.length <= MAX_TERM) return term;
  throw new Refusal(node, `${quote(node)} is too long once its constants are written out`, "Simplify it.");
}

function compileTerm(node: Node, scope: Scope): Term {
  if (Node.isParenthesizedExpression(node)) return compileExpression(node.getExpression(), scope);
  if (Node.isNumericLiteral(node)) {
    const value = Number(node.compilerNode.text);
    if (Math.floor(value) === value) return bounded(node, `${value}LL`, [value, value]);
    throw new Refusal(
      node,
      `${node.getText()} is a float, and the kernel has no floating point`,
      "Scale it: write Math.floor((3 * x) / 2) for 1.5 * x.",
    );
  }
  if (Node.isTrueLiteral(node) || Node.isFalseLiteral(node))
    return { type: "boolean", c: Node.isTrueLiteral(node) ? "1" : "0" };
  if (Node.isStringLiteral(node) && VERDICTS.includes(node.getLiteralValue())) {
    return { type: "verdict", c: `STF_VERDICT_${snakeCase(node.getLiteralValue()).toUpperCase()}` };
  }
  if (Node.isIdentifier(node)) {
    const term = scope.names.get(node.getText());
    if (term && term !== "task") return term;
    if (/^(now|elapsed)$/.test(node.getText()))
      throw new Refusal(node, `a score that reads ${quote(node)} ${MOVES}`, STANDS_STILL);
    throw new Refusal(
      node,
      `${quote(node)} is not a number that the policy has defined`,
      "Use the task's fields, and constants declared above.",
    );
  }
  if (Node.isPropertyAccessExpression(node) && scope.names.get(node.getExpression().getText()) === "task") {
    return compileField(node, node.getName(), scope);
  }
  if (Node.isPrefixUnaryExpression(node)) {
    const operator = node.getOperatorToken();
    if (operator === SyntaxKind.ExclamationToken)
      return { type: "boolean", c: `!${compileCondition(node.getOperand(), scope)}` };
    const { c, range } = compileNumber(node.getOperand(), scope);
    if (operator === SyntaxKind.MinusToken) return bounded(node, `(-${c})`, [-range[1], -range[0]]);
    if (operator === SyntaxKind.PlusToken) return bounded(node, c, range);
  }
  if (Node.isConditionalExpression(node)) {
    const [yes, no] = [compileExpression(node.getWhenTrue(), scope), compileExpression(node.getWhenFalse(), scope)];
    const c = `(${compileCondition(node.getCondition(), scope)} ? ${yes.c} : ${no.c})`;
    if (yes.type === "number" && no.type === "number") return bounded(node, c, union(yes.range, no.range));
    if (yes.type === no.type) return { ...yes, c };
  }
  if (Node.isBinaryExpression(node)) return compileBinary(node, scope);
  if (Node.isCallExpression(node)) return compileCall(node, scope);
  throw unsupported(node);
}

export function compileField(node: Node, name: string, scope: Scope): Term {
  if (name === "now" || (name === "elapsed" && !scope.timed))
    throw new Refusal(node, `a score that reads "${name}" ${MOVES}`, STANDS_STILL);
  const range = Object.hasOwn(FIELD_RANGES, name) ? FIELD_RANGES[name] : undefined;
  if (range) return { type: "number", c: `task->${snakeCase(name)}`, range };
  const fields = Object.keys(FIELD_RANGES).filter((field) => field !== "elapsed");
  throw new Refusal(node, `a task has no field "${name}"`, suggest(name, fields));
}

export function compileCondition(node: Node, scope: Scope): string {
  const term = compileExpression(node, scope);
  if (term.type === "boolean") return term.c;
  throw new Refusal(node, `${quote(node)} is not a condition`, 'Compare it, as in "x !== 0".');
}

function compileNumber(node: Node, scope: Scope): NumberTerm {
  const term = compileExpression(node, scope);
  if (term.type === "number") return term;
  throw new Refusal(node, `${quote(node)} is not a number`, 'Turn a condition into one with "condition ? 1 : 0".');
}

function compileBinary(node: BinaryExpression, scope: Scope): Term {
  const operator = node.getOperatorToken().getText();
  if (operator === "&&" || operator === "||") {
    return {
      type: "boolean",
      c: `(${compileCondition(node.getLeft(), scope)} ${operator} ${compileCondition(node.getRight(), scope)})`,
    };
  }
  if (operator === "/")
    throw new Refusal(
      node,
      "a division gives a float, and the kernel has no floating point",
      "Write Math.floor(a / b) or Math.trunc(a / b).",
    );
  if (operator === "%") return compileDivision(node, "remainder", scope);
  const [comparison, arithmetic] = [COMPARISONS[operator], ARITHMETIC[operator]];
  if (!comparison && !arithmetic) throw unsupported(node);
  const [a, b] = [compileNumber(node.getLeft(), scope), compileNumber(node.getRight(), scope)];
  if (arithmetic) return bounded(node, `(${a.c} ${operator} ${b.c})`, corners(a.range, b.range, arithmetic));
  // gcc warns of a value that is compared with itself, and a kernel may be built with -Werror.
  const shared = variablesOf(a.c).some((variable) => variablesOf(b.c).includes(variable));
  return { type: "boolean", c: shared ? `(${a.c} - ${b.c} ${comparison} 0)` : `(${a.c} ${comparison} ${b.c})` };
}

function variablesOf(c: string): string[] {
  return c.match(/task->\w+|\bv\d+_/g) ?? [];
}

function compileDivision(node: BinaryExpression, how: "floor" | "ceil" | "trunc" | "remainder", scope: Scope): Term {
  const [a, b] = [compileNumber(node.getLeft(), scope), compileNumber(node.getRight(), scope)];
  if (holdsZero(b.range))
    throw new Refusal(
      node,
      `${quote(node.getRight())} can be 0, and dividing by it would crash the kernel`,
      "Divide by Math.max(x, 1).",
    );
  const c = how === "ceil" ? `(-stf_policy_floor(-${a.c}, ${b.c}))` : `stf_policy_${how}(${a.c}, ${b.c})`;
  if (how !== "remainder")
    return bounded(
      node,
      c,
      corners(a.range, b.range, (x, y) => Math[how](x / y)),
    );
  const most = Math.min(magnitude(a.range), magnitude(b.range) - 1);
  return bounded(node, c, [a.range[0] < 0 ? -most : 0, a.range[1] > 0 ? most : 0]);
}

function compileCall(node: CallExpression, scope: Scope): Term {
  const callee = node.getExpression().getText();
  if (/^(Date|performance|process)\.|^Math\.random$/.test(callee))
    throw new Refusal(node, `a score that calls ${callee}() ${MOVES}`, STANDS_STILL);
  const name = /^Math\.(\w+)$/.exec(callee)?.[1];
  const [first, ...others] = node.getArguments();
  if (first && (name === "min" || name === "max")) {
    return others
      .map((argument) => compileNumber(argument, scope))
      .reduce(
        (a, b) => bounded(node, `stf_policy_${name}(${a.c}, ${b.c})`, corners(a.range, b.range, Math[name])),
        compileNumber(first, scope),
      );
  }
  if (!first || others.length > 0) throw unsupported(node);
  if (name === "abs") {
    const { c, range } = compileNumber(first, scope);
    return bounded(node, `stf_policy_abs(${c})`, [Math.max(0, range[0], -range[1]), magnitude(range)]);
  }
  if (name !== "floor" && name !== "ceil" && name !== "trunc") throw unsupported(node);
  let inner = first;
  while (Node.isParenthesizedExpression(inner)) inner = inner.getExpression();
  return Node.isBinaryExpression(inner) && inner.getOperatorToken().getText() === "/"
    ? compileDivision(inner, name, scope)
    : compileNumber(inner, scope);
}

function bounded(node: Node, c: string, range: Range): NumberTerm {
  if (magnitude(range) <= Number.MAX_SAFE_INTEGER) return { type: "number", c, range };
  throw new Refusal(
    node,
    `${quote(node)} can overflow: it may pass 2^53`,
    "Bound an operand first, as in Math.min(task.runtime, 1000000).",
  );
}

function unsupported(node: Node): Refusal {
  return new Refusal(node, `${quote(node)} has no safe form in kernel C`, ALLOWED);
}
