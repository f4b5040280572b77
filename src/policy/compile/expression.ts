// One expression, from TypeScript to a Term. Whether its values are safe is for analyse.ts to say.
import { type BinaryExpression, type CallExpression, Node, type StringLiteral, SyntaxKind } from "ts-morph";
import { suggest } from "../../host/words.ts";
import { ALIVE } from "../description.ts";
import { snakeCase } from "../emit/c-text.ts";
import { unwrapped } from "./declarations.ts";
import { insteadOfExpression, insteadOfName, THE_TIME } from "./instead.ts";
import { COMPARED } from "./range.ts";
import { overflow, quote, Refusal } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { bare, type Comparison, literal, type Term } from "./term.ts";

const WHEN_THERE: Record<string, string> = {
  remaining: 'It needs a parameter called "runtime", with a unit. Otherwise subtract task.used yourself.',
  absoluteDeadline:
    'It needs a parameter with "deadline" in its name, and a unit. Otherwise add task.calledAt yourself.',
  now: THE_TIME,
};
/** The outcomes that a scenario has of its own. */
const NO_ENDS = ["exited", "refused", "unfinished"];
const MAX_ENDS = 16;

export function compileExpression(given: Node, scope: Scope): Term {
  const node = unwrapped(given);
  if (Node.isNumericLiteral(node)) return compileNumeral(node, Number(node.compilerNode.text), scope);
  if (Node.isTrueLiteral(node) || Node.isFalseLiteral(node))
    return literal(node, "boolean", Number(Node.isTrueLiteral(node)));
  if (Node.isStringLiteral(node)) return compileString(node, scope);
  if (Node.isIdentifier(node)) {
    const term = scope.names.get(node.getText());
    if (term && term !== "task") return term;
    const fix = insteadOfName(node.getText(), scope);
    throw new Refusal(node, `${quote(node)} is not a number that the policy has defined`, fix);
  }
  if (Node.isPropertyAccessExpression(node) && scope.names.get(node.getExpression().getText()) === "task")
    return compileField(node, node.getName(), scope);
  if (Node.isPrefixUnaryExpression(node)) {
    const operator = node.getOperatorToken();
    if (operator === SyntaxKind.ExclamationToken) {
      const a = compileCondition(node.getOperand(), scope);
      return { op: "!", a, type: "boolean", c: `!${a.c}`, node };
    }
    const a = compileNumber(node.getOperand(), scope);
    if (operator === SyntaxKind.MinusToken) return { op: "negate", a, type: "number", c: `(-${a.c})`, node };
    if (operator === SyntaxKind.PlusToken) return a;
  }
  if (Node.isConditionalExpression(node)) {
    const condition = compileCondition(node.getCondition(), scope);
    const [a, b] = [compileExpression(node.getWhenTrue(), scope), compileExpression(node.getWhenFalse(), scope)];
    if (a.type === b.type)
      return { op: "?", condition, a, b, type: a.type, c: `(${condition.c} ? ${a.c} : ${b.c})`, node };
    throw new Refusal(node, `${quote(node)} gives a ${a.type} or a ${b.type}`, "Give both sides the same type.");
  }
  if (Node.isBinaryExpression(node)) return compileBinary(node, scope);
  if (Node.isCallExpression(node)) return compileCall(node, scope);
  throw unsupported(node);
}

export function compileField(node: Node, name: string, { file: { fields } }: Scope): Term {
  const field = fields.get(name);
  if (field) return { op: "field", name, type: field.type, c: `task->${field.member}`, node };
  const fix = Object.hasOwn(WHEN_THERE, name) ? WHEN_THERE[name] : undefined;
  throw new Refusal(node, `a task has no field "${name}"`, fix ?? suggest(name, [...fields.keys()]));
}

export function compileCondition(node: Node, scope: Scope): Term {
  const term = compileExpression(node, scope);
  if (term.type === "boolean") return term;
  throw new Refusal(node, `${quote(node)} is not a condition`, 'Compare it, as in "x !== 0".');
}

function compileNumber(node: Node, scope: Scope): Term {
  const term = compileExpression(node, scope);
  if (term.type === "number") return term;
  const fix =
    term.type === "char"
      ? 'Compare a char with one in quotes, such as "A", or take its code with .charCodeAt(0).'
      : 'Turn a condition into one with "condition ? 1 : 0".';
  throw new Refusal(node, `${quote(node)} is not a number`, fix);
}

function compileNumeral(node: Node, value: number, scope: Scope): Term {
  if (value > Number.MAX_SAFE_INTEGER) throw overflow(node);
  if (!Number.isInteger(value)) {
    const fix = "Scale it: write Math.floor((3 * x) / 2) for 1.5 * x.";
    throw new Refusal(node, `${node.getText()} is a float, and the kernel has no floating point`, fix);
  }
  scope.file.literals.add(value);
  return literal(node, "number", value);
}

/** One character is a char, and a longer word is a verdict. */
function compileString(node: StringLiteral, { file }: Scope): Term {
  const text = node.getLiteralValue();
  if (text.length === 1 && text.charCodeAt(0) < 128) {
    file.literals.add(text.charCodeAt(0));
    return literal(node, "char", text.charCodeAt(0));
  }
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(text) || text.length > 40) {
    const fix =
      'A char is one ASCII character. An end is named in 2 to 40 small letters, digits and dashes: "too-late".';
    throw new Refusal(node, `${node.getText().slice(0, 60)} is neither a char nor the name of an end`, fix);
  }
  if (NO_ENDS.includes(text))
    throw new Refusal(node, `"${text}" is an outcome of its own`, 'Give the kill another name, or return "left".');
  if (text !== ALIVE && !file.ends.includes(text) && file.ends.push(text) > MAX_ENDS)
    throw new Refusal(node, `the policy is over the limit of ${MAX_ENDS} ends`, "Give some of them the same name.");
  return { op: "literal", value: Number(text !== ALIVE), type: "verdict", c: verdictName(text), node };
}

export function verdictName(name: string): string {
  return `STF_VERDICT_${snakeCase(name).toUpperCase()}`;
}

function compileBinary(node: BinaryExpression, scope: Scope): Term {
  const op = node.getOperatorToken().getText();
  if (op === "&&" || op === "||") {
    const [a, b] = [compileCondition(node.getLeft(), scope), compileCondition(node.getRight(), scope)];
    return { op, a, b, type: "boolean", c: `(${a.c} ${op} ${b.c})`, node };
  }
  if (op === "/") {
    const isRounded = node.getAncestors().some((each) => /^Math\.(floor|ceil|trunc)\(/.test(each.getText()));
    const fix = isRounded
      ? "Round each division by itself, or divide last, as in Math.floor((a * c) / b)."
      : "Write Math.floor(a / b) or Math.trunc(a / b).";
    throw new Refusal(node, "a division gives a float, and the kernel has no floating point", fix);
  }
  if (op === "%") return compileDivision(node, "%", scope);
  if (op === "**" || op === "<<") return compilePower(node, op, scope);
  if (op === "+" || op === "-" || op === "*") {
    const [a, b] = [compileNumber(node.getLeft(), scope), compileNumber(node.getRight(), scope)];
    return { op, a, b, type: "number", c: `(${a.c} ${op} ${b.c})`, node };
  }
  const comparison = op.replace(/^([=!]=)=$/, "$1") as Comparison;
  if (!Object.hasOwn(COMPARED, comparison)) throw unsupported(node);
  const [a, b] = [compileExpression(node.getLeft(), scope), compileExpression(node.getRight(), scope)];
  if (a.type !== "char" || b.type !== "char")
    compileNumber(a.type === "number" ? node.getRight() : node.getLeft(), scope);
  // gcc warns of a value that is compared with itself, and a kernel may be built with -Werror.
  const shared = variablesOf(a.c).some((variable) => variablesOf(b.c).includes(variable));
  const c = shared ? `(${a.c} - ${b.c} ${comparison} 0)` : `(${a.c} ${comparison} ${b.c})`;
  return { op: comparison, a, b, type: "boolean", c, node };
}

/** Only of constants, so that C gets the very number that JavaScript works out. */
function compilePower(node: BinaryExpression, op: "**" | "<<", scope: Scope): Term {
  const [a, b] = [compileNumber(node.getLeft(), scope), compileNumber(node.getRight(), scope)];
  if (a.op !== "literal" || b.op !== "literal" || a.value < 0 || b.value < 0) throw unsupported(node);
  if (op === "**") return compileNumeral(node, a.value ** b.value, scope);
  if (a.value << b.value === a.value * 2 ** b.value) return compileNumeral(node, a.value << b.value, scope);
  const reason = `${quote(node)} overflows, since JavaScript shifts in 32 bits`;
  throw new Refusal(node, reason, "Write a * 2 ** b for a << b.");
}

function variablesOf(c: string): string[] {
  return c.match(/task->\w+|\bv\d+_/g) ?? [];
}

function compileDivision(node: BinaryExpression, op: "floor" | "ceil" | "trunc" | "%", scope: Scope): Term {
  const [a, b] = [compileNumber(node.getLeft(), scope), compileNumber(node.getRight(), scope)];
  const c =
    op === "ceil"
      ? `(-stf_policy_floor(-${a.c}, ${b.c}))`
      : `stf_policy_${op === "%" ? "remainder" : op}(${a.c}, ${b.c})`;
  return { op, a, b, type: "number", c, node };
}

function compileCall(node: CallExpression, scope: Scope): Term {
  const target = node.getExpression();
  const callee = target.getText();
  const [first, ...others] = node.getArguments();
  if (Node.isIdentifier(target) && scope.file.functions.has(callee)) return compileHelperCall(node, callee, scope);
  if (/^(Date|performance|process)\./.test(callee)) throw new Refusal(node, `the kernel has no ${callee}()`, THE_TIME);
  if (callee === "Math.random")
    throw new Refusal(node, "Math.random() would differ between the kernel and the model", "Leave chance out.");
  if (Node.isPropertyAccessExpression(target) && target.getName() === "charCodeAt") {
    const char = compileExpression(target.getExpression(), scope);
    if (char.type !== "char" || first?.getText() !== "0" || others.length > 0) throw unsupported(node);
    return char.op === "literal" ? literal(node, "number", char.value) : { ...char, type: "number" };
  }
  const op = /^Math\.(\w+)$/.exec(callee)?.[1];
  if (first && (op === "min" || op === "max")) {
    return others
      .map((argument) => compileNumber(argument, scope))
      .reduce(
        (a, b): Term => ({ op, a, b, type: "number", c: `stf_policy_${op}(${a.c}, ${b.c})`, node }),
        compileNumber(first, scope),
      );
  }
  if (!first || others.length > 0) throw unsupported(node);
  if (op === "abs") {
    const a = compileNumber(first, scope);
    return { op, a, type: "number", c: `stf_policy_abs(${a.c})`, node };
  }
  if (op !== "floor" && op !== "ceil" && op !== "trunc") throw unsupported(node);
  let inner = first;
  while (Node.isParenthesizedExpression(inner)) inner = inner.getExpression();
  return Node.isBinaryExpression(inner) && inner.getOperatorToken().getText() === "/"
    ? compileDivision(inner, op, scope)
    : compileNumber(inner, scope);
}

/** In C every helper takes the task first, so the task is left out of `args`. */
function compileHelperCall(node: CallExpression, name: string, scope: Scope): Term {
  const hides = (block: Node): boolean =>
    Node.isBlock(block) &&
    block
      .getVariableDeclarations()
      .flatMap((each) => [each, ...each.getDescendantsOfKind(SyntaxKind.BindingElement)])
      .some((each) => each.getName() === name);
  if (scope.names.has(name) || node.getAncestors().some(hides))
    throw new Refusal(node, `a constant hides the function "${name}" here`, "Give the constant another name.");
  const given = node
    .getArguments()
    .map((each) => (scope.names.get(each.getText()) === "task" ? "task" : compileExpression(each, scope)));
  const types = given.map((each) => (each === "task" ? each : each.type));
  const callee = scope.file.helper(node, name, types);
  const args = given.filter((each) => each !== "task");
  const c = `${callee.name}(${["task", ...args.map((each) => bare(each.c))].join(", ")})`;
  return { op: "call", callee, args, type: callee.result.type, c, node };
}

export function unsupported(node: Node, fix = insteadOfExpression(node)): Refusal {
  return new Refusal(node, `${quote(node)} has no safe form in kernel C`, fix);
}
