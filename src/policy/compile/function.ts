// One function, from TypeScript to C89 statements and to a Term that can be analysed.
import {
  type BindingElement,
  Node,
  type ParameterDeclaration,
  SyntaxKind,
  type VariableDeclaration,
  VariableDeclarationKind,
  type VariableStatement,
} from "ts-morph";
import { compileCondition, compileExpression, compileField, unsupported } from "./expression.ts";
import { Refusal } from "./refusal.ts";
import { alreadyDefined, bind, checkName, type FileScope, type FunctionNode, type Scope } from "./scope.ts";
import { bare, type Compiled, type Term, type Type } from "./term.ts";

/** Gives a statement's result from that of the statements after it. Undefined: there is none. */
type Before = (rest: Term | undefined) => Term | undefined;

/** `types` are its arguments'. Without `returns`, its first "return" sets its type. */
export function compileFunction(
  node: FunctionNode,
  name: string,
  types: (Type | "task")[],
  file: FileScope,
  returns?: Type,
): Compiled {
  const loop = node.getFirstDescendant((each) => Node.isIterationStatement(each));
  if (loop) throw new Refusal(loop, "a loop could run without end under the runqueue lock", "Write it as a formula.");
  if (node.isAsync() || node.getFirstChildByKind(SyntaxKind.AsteriskToken))
    throw new Refusal(node, "the scheduler cannot wait for a result", "Make it a plain function.");
  const ownName = Node.isFunctionExpression(node) ? node.getNameNode() : undefined;
  if (ownName) checkName(ownName, ownName.getText());
  const hidden = ownName && file.functions.get(ownName.getText());
  if (ownName && (file.constants.has(ownName.getText()) || (hidden && hidden !== node)))
    throw alreadyDefined(ownName, ownName.getText());

  const own: Scope = { names: new Map(), file };
  const variables = node.getParameters().flatMap((parameter, at) => bindParameter(parameter, types[at], own));
  const scope: Scope = { names: new Map([...file.constants, ...own.names]), file };
  const body = node.getBody();
  if (!body) throw new Refusal(node, "the function has no body", "Give it one.");
  const emitter = new Emitter(returns);
  const result = Node.isBlock(body)
    ? emitter.emit(body, scope, "\t")(undefined)
    : emitter.emitReturn(body, scope, "\t");
  if (!result) {
    const fix = returns === "verdict" ? 'End it with: return "alive";' : 'End it with "return".';
    throw new Refusal(node, "the function can end without a result", fix);
  }
  return { name, variables, result, body: emitter.text() };
}

/** The constants of a statement, each with its value. */
export function constantsOf(statement: VariableStatement): [declaration: VariableDeclaration, value: Node][] {
  if (statement.getDeclarationKind() !== VariableDeclarationKind.Const) {
    const fix = 'Use "const", with "?:" for a choice.';
    throw new Refusal(statement, "a variable would give the policy a memory that the model cannot follow", fix);
  }
  return statement.getDeclarations().map((declaration) => {
    const value = declaration.getInitializer();
    if (!value) throw new Refusal(declaration, "the constant has no value", "Give it one.");
    return [declaration, value];
  });
}

export function checkIsName(declaration: VariableDeclaration | ParameterDeclaration): void {
  if (!Node.isIdentifier(declaration.getNameNode()))
    throw new Refusal(declaration, "only the task can be taken apart", "Declare one name at a time.");
}

/** Gives its C name, unless it is the task. */
function bindParameter(parameter: ParameterDeclaration, type: Type | "task" | undefined, scope: Scope): string[] {
  if (!type)
    throw new Refusal(parameter, "the kernel passes no second parameter", "Take the task alone. It has the time too.");
  if (parameter.isRestParameter() || parameter.hasInitializer()) {
    if (type === "task") throw new Refusal(parameter, "the parameter is the task", 'Write "task: Task".');
    throw new Refusal(parameter, "C has no default or rest parameters", "Pass each argument.");
  }
  if (type === "task") {
    bindTask(parameter.getNameNode(), scope);
    return [];
  }
  checkIsName(parameter);
  const c = scope.file.freshName(parameter.getName());
  bind(parameter, parameter.getName(), { op: "variable", type, c, node: parameter }, scope);
  return [c];
}

function bindTask(name: Node, scope: Scope): void {
  if (Node.isIdentifier(name)) {
    bind(name, name.getText(), "task", scope);
    return;
  }
  const elements = Node.isObjectBindingPattern(name) ? name.getElements() : undefined;
  const isPlain = (each: BindingElement): boolean =>
    !each.getDotDotDotToken() && !each.hasInitializer() && Node.isIdentifier(each.getNameNode());
  if (!elements?.every(isPlain))
    throw new Refusal(name, "this pattern has no form in C", 'Write "task: Task" or "{ deadline, remaining }: Task".');
  for (const element of elements) {
    const field = element.getPropertyNameNode()?.getText() ?? element.getName();
    bind(element, element.getName(), compileField(element, field, scope), scope);
  }
}

function inOrder(statements: Before[]): Before {
  return (rest) => statements.reduceRight((after, before) => before(after), rest);
}

class Emitter {
  private readonly declarations: string[] = [];
  private readonly lines: string[] = [];

  constructor(private returns: Type | undefined) {}

  text(): string {
    return [...this.declarations, ...(this.declarations.length > 0 ? [""] : []), ...this.lines].join("\n");
  }

  emit(node: Node, scope: Scope, indent: string): Before {
    if (Node.isBlock(node)) {
      const inner = { ...scope, names: new Map(scope.names) };
      return inOrder(node.getStatements().map((each) => this.emit(each, inner, indent)));
    }
    if (Node.isVariableStatement(node)) {
      if (!Node.isBlock(node.getParent()) || node.getModifiers().length > 0)
        throw new Refusal(node, "a constant cannot be declared like this", 'Write a plain "const", inside braces.');
      return inOrder(constantsOf(node).map(([each, value]) => this.emitConstant(each, value, scope, indent)));
    }
    if (Node.isIfStatement(node)) {
      const [condition, otherwise] = [compileCondition(node.getExpression(), scope), node.getElseStatement()];
      this.lines.push(`${indent}if (${bare(condition.c)}) {`);
      const yes = this.emit(node.getThenStatement(), scope, `${indent}\t`);
      if (otherwise) this.lines.push(`${indent}} else {`);
      const no = otherwise ? this.emit(otherwise, scope, `${indent}\t`) : inOrder([]);
      this.lines.push(`${indent}}`);
      return (rest) => {
        const [a, b] = [yes(rest), no(rest)];
        return a && b && { op: "?", condition, a, b, type: a.type, c: "", node: condition.node };
      };
    }
    if (Node.isEmptyStatement(node)) return inOrder([]);
    const value = Node.isReturnStatement(node) ? node.getExpression() : undefined;
    if (!value) throw unsupported(node, 'Use "const", "if" and "return" with a value.');
    const result = this.emitReturn(value, scope, indent);
    return () => result;
  }

  emitReturn(value: Node, scope: Scope, indent: string): Term {
    const term = compileExpression(value, scope);
    this.returns ??= term.type;
    if (term.type !== this.returns) {
      const fix =
        this.returns === "verdict" ? 'Return "alive", "left" or the name of a kill.' : `Return a ${this.returns}.`;
      throw new Refusal(value, `the result is a ${term.type}`, fix);
    }
    this.lines.push(`${indent}return ${bare(term.c)};`);
    return term;
  }

  private emitConstant(declaration: VariableDeclaration, given: Node, scope: Scope, indent: string): Before {
    if (scope.names.get(given.getText()) === "task") {
      bindTask(declaration.getNameNode(), scope);
      return inOrder([]);
    }
    checkIsName(declaration);
    const value = compileExpression(given, scope);
    const variable = scope.file.freshName(declaration.getName());
    bind(declaration, declaration.getName(), { op: "variable", type: value.type, c: variable, node: given }, scope);
    this.declarations.push(`\ts64 ${variable} __maybe_unused;`);
    this.lines.push(`${indent}${variable} = ${value.c};`);
    return (rest) => rest && { op: "const", variable, value, rest, type: rest.type, c: "", node: declaration };
  }
}
