import {
  type ArrowFunction,
  type BindingElement,
  type FunctionDeclaration,
  type FunctionExpression,
  Node,
  SyntaxKind,
  VariableDeclarationKind,
  type VariableStatement,
} from "ts-morph";
import { compileCondition, compileExpression, compileField, type Scope, type Term } from "./compile-expression.ts";
import { quote, Refusal } from "./refusal.ts";

export type FunctionNode = FunctionDeclaration | ArrowFunction | FunctionExpression;

/** Names that the model's copy of the policy cannot give to a constant. */
const RESERVED = new Set(
  `Math Object Task TimedTask Verdict exports require __esModule this eval arguments await yield let static
  implements interface package private protected public`.split(/\s+/),
);

/** The body of a C89 function: its declarations, then its statements. */
export function compileFunction(node: FunctionNode, returns: "number" | "verdict", outer: Scope): string {
  const loop = node.getFirstDescendant((each) => Node.isIterationStatement(each));
  if (loop)
    throw new Refusal(loop, "a loop could run without end under the runqueue lock", "Write the score as a formula.");
  if (node.isAsync() || node.getFirstChildByKind(SyntaxKind.AsteriskToken)) {
    throw new Refusal(node, "the scheduler cannot wait for a result", "Make it a plain function.");
  }
  const ownName = Node.isFunctionExpression(node) ? node.getNameNode() : undefined;
  if (ownName) checkName(ownName, ownName.getText());
  if (ownName && outer.names.has(ownName.getText()))
    throw new Refusal(ownName, `"${ownName.getText()}" is already defined`, "Choose another name.");
  const scope: Scope = { names: new Map(outer.names), timed: returns === "verdict" };
  const [parameter, extra] = node.getParameters();
  if (extra)
    throw new Refusal(
      extra,
      "a second parameter, such as the time, would change while the task waits",
      "Take the task alone.",
    );
  if (parameter?.isRestParameter() || parameter?.hasInitializer())
    throw new Refusal(parameter, "the parameter is the task", 'Write "task: Task".');
  if (parameter) bindTask(parameter.getNameNode(), scope);

  const body = node.getBody();
  if (!body) throw new Refusal(node, "the function has no body", "Give it one.");
  const emitter = new Emitter(returns);
  if (!Node.isBlock(body)) emitter.emitReturn(body, scope, "\t");
  else if (!emitter.emit(body, scope, "\t"))
    throw new Refusal(node, "the function can end without a result", 'End it with "return".');
  return emitter.text();
}

/** Declares each constant in `scope`. `store` may put its value in a C variable. */
export function bindConstants(
  statement: VariableStatement,
  scope: Scope,
  store: (term: Term, name: string) => Term,
): void {
  if (statement.getDeclarationKind() !== VariableDeclarationKind.Const) {
    throw new Refusal(
      statement,
      "a variable could make the score change while the task waits",
      'Use "const", with "?:" for a choice.',
    );
  }
  for (const declaration of statement.getDeclarations()) {
    const value = declaration.getInitializer();
    if (!value) throw new Refusal(declaration, "the constant has no value", "Give it one.");
    if (scope.names.get(value.getText()) === "task") bindTask(declaration.getNameNode(), scope);
    else if (Node.isIdentifier(declaration.getNameNode()))
      bind(declaration, declaration.getName(), store(compileExpression(value, scope), declaration.getName()), scope);
    else throw new Refusal(declaration, "only the task can be taken apart", "Declare one constant at a time.");
  }
}

/** Shadowing is refused, since JavaScript would hide the outer name from the block's start. */
function bind(node: Node, name: string, term: Term | "task", scope: Scope): void {
  checkName(node, name);
  if (scope.names.has(name)) throw new Refusal(node, `"${name}" is already defined`, "Choose another name.");
  scope.names.set(name, term);
}

function checkName(node: Node, name: string): void {
  if (RESERVED.has(name)) throw new Refusal(node, `"${name}" cannot be a name in a policy`, "Choose another name.");
}

function bindTask(name: Node, scope: Scope): void {
  if (Node.isIdentifier(name)) {
    bind(name, name.getText(), "task", scope);
    return;
  }
  const elements = Node.isObjectBindingPattern(name) ? name.getElements() : undefined;
  const isPlain = (each: BindingElement): boolean =>
    !each.getDotDotDotToken() && !each.hasInitializer() && Node.isIdentifier(each.getNameNode());
  if (!elements?.every(isPlain)) {
    throw new Refusal(name, "this pattern has no form in C", 'Write "task: Task" or "{ deadline, remaining }: Task".');
  }
  for (const element of elements) {
    bind(
      element,
      element.getName(),
      compileField(element, element.getPropertyNameNode()?.getText() ?? element.getName(), scope),
      scope,
    );
  }
}

class Emitter {
  private readonly declarations: string[] = [];
  private readonly lines: string[] = [];
  private readonly returns: Term["type"];

  constructor(returns: Term["type"]) {
    this.returns = returns;
  }

  text(): string {
    return [...this.declarations, ...(this.declarations.length > 0 ? [""] : []), ...this.lines].join("\n");
  }

  /** Returns whether every path through the statement returns. */
  emit(node: Node, scope: Scope, indent: string): boolean {
    if (Node.isBlock(node)) {
      const inner = { ...scope, names: new Map(scope.names) };
      return node
        .getStatements()
        .map((each) => this.emit(each, inner, indent))
        .includes(true);
    }
    if (Node.isVariableStatement(node)) {
      if (!Node.isBlock(node.getParent()) || node.getModifiers().length > 0)
        throw new Refusal(node, "a constant cannot be declared like this", 'Write a plain "const", inside braces.');
      bindConstants(node, scope, (term, name) => {
        const c = `v${this.declarations.length}_${name.replace(/\W/g, "")}`;
        this.declarations.push(`\ts64 ${c} __maybe_unused;`);
        this.lines.push(`${indent}${c} = ${term.c};`);
        return { ...term, c };
      });
      return false;
    }
    if (Node.isIfStatement(node)) {
      const otherwise = node.getElseStatement();
      this.lines.push(`${indent}if (${bare(compileCondition(node.getExpression(), scope))}) {`);
      const thenReturns = this.emit(node.getThenStatement(), scope, `${indent}\t`);
      if (otherwise) this.lines.push(`${indent}} else {`);
      const elseReturns = otherwise ? this.emit(otherwise, scope, `${indent}\t`) : false;
      this.lines.push(`${indent}}`);
      return thenReturns && elseReturns;
    }
    if (Node.isEmptyStatement(node)) return false;
    const result = Node.isReturnStatement(node) ? node.getExpression() : undefined;
    if (!result)
      throw new Refusal(
        node,
        `${quote(node)} has no safe form in kernel C`,
        'Use "const", "if" and "return" with a value.',
      );
    this.emitReturn(result, scope, indent);
    return true;
  }

  emitReturn(result: Node, scope: Scope, indent: string): void {
    const term = compileExpression(result, scope);
    if (term.type !== this.returns)
      throw new Refusal(result, `the result is a ${term.type}`, `Return a ${this.returns}.`);
    this.lines.push(`${indent}return ${bare(term.c)};`);
  }
}

/** A term that starts with "(" is wrapped whole in that pair. */
function bare(c: string): string {
  return c.startsWith("(") ? c.slice(1, -1) : c;
}
