// One file's statements: its declarations, constants and helpers, and the functions that the kernel calls.
import { Node, type SourceFile, SyntaxKind, type VariableDeclaration } from "ts-morph";
import { suggest } from "../../host/words.ts";
import { type Parameter, STANDARD_PARAMETERS } from "../../spec/parameters.ts";
import type { Description } from "../description.ts";
import { fieldsOf } from "../fields.ts";
import { Analysis } from "./analyse.ts";
import { checkCName, entriesOf, readCalls, readOrder, readParameters, unwrapped } from "./declarations.ts";
import { compileExpression } from "./expression.ts";
import { checkIsName, compileFunction, constantsOf } from "./function.ts";
import { checkImport } from "./imports.ts";
import { NO_TABLES } from "./instead.ts";
import { quote, Refusal } from "./refusal.ts";
import { alreadyDefined, checkName, type FileScope, type FunctionNode } from "./scope.ts";
import { type Compiled, literal, type Type } from "./term.ts";

export interface PolicyFile {
  /** Undefined if it leaves them as in Shortest Task First. */
  parameters: Parameter[] | undefined;
  calls: Description["calls"];
  order: ReturnType<typeof readOrder>;
  /** Whether it says anything of the order. */
  ordered: boolean;
  valid: Compiled | undefined;
  score: Compiled | undefined;
  verdict: Compiled | undefined;
  results: Compiled[];
  /** Each comes after those that it calls. */
  helpers: Compiled[];
  ends: string[];
  literals: number[];
}

const FUNCTIONS = { valid: "boolean", score: "number", verdict: "verdict" } as const;
const OBJECTS = ["parameters", "calls", "order", "results"];
/** As many as a kernel's table has room for. */
const MAX_RESULTS = 4;
const SEE = "docs/language.md lists what a policy may hold.";

export function compileFile(source: SourceFile): PolicyFile {
  const ambient = source.getFirstDescendantByKind(SyntaxKind.DeclareKeyword);
  if (ambient) throw new Refusal(ambient, "the kernel defines nothing for a policy to use", 'Remove "declare".');
  const objects = new Map<string, Node>();
  for (const each of source.getVariableDeclarations().filter(isObject)) {
    if (objects.has(each.getName())) throw alreadyDefined(each, each.getName());
    objects.set(each.getName(), checkObject(each));
  }
  const declared = objects.get("parameters");
  const parameters = declared && readParameters(declared);
  const helpers = new Map<string, Compiled | undefined>();
  const file = newScope(parameters ?? STANDARD_PARAMETERS, helpers);

  const exported = new Map<string, FunctionNode>();
  const define = (at: Node, name: string, isExported: boolean, node?: FunctionNode): void => {
    checkName(at, name);
    if (file.functions.has(name) || file.constants.has(name) || objects.has(name)) throw alreadyDefined(at, name);
    if (!node) return;
    checkExport(at, name, isExported);
    file.functions.set(name, node);
    if (isExported) exported.set(name, node);
  };
  // JavaScript hoists these, and nothing else.
  for (const node of source.getFunctions()) {
    if (node.hasDefaultKeyword()) throw new Refusal(node, "a policy has no default export", 'Remove "default".');
    define(node, node.getName() ?? "", node.hasExportKeyword(), node);
  }
  let results = new Map<string, FunctionNode>();
  for (const statement of source.getStatements()) {
    if (Node.isImportDeclaration(statement)) checkImport(statement);
    else if (Node.isVariableStatement(statement)) {
      for (const [declaration, given] of constantsOf(statement)) {
        checkIsName(declaration);
        const [name, value] = [declaration.getName(), unwrapped(given)];
        if (name === "results" && isObject(declaration)) results = readResults(value, file);
        if (isObject(declaration)) continue;
        const named = functionOf(value, file);
        define(declaration, name, statement.hasExportKeyword(), named);
        if (!named) defineConstant(name, value, file);
      }
    } else if (!Node.isFunctionDeclaration(statement) && !isTypeOnly(statement))
      throw new Refusal(statement, "a policy holds only type imports, constants and functions", SEE);
  }

  const [valid, score, verdict] = Object.entries(FUNCTIONS).map(([name, returns]) => {
    const node = exported.get(name);
    return node && compileFunction(node, `stf_policy_${name}`, ["task"], file, returns);
  });
  const calls = { ...readCalls(objects.get("calls")), results: [...results.keys()] };
  for (const [name, node] of results)
    if (name === calls.set || name === calls.get)
      throw new Refusal(node, `two calls are named "${name}"`, "Rename one.");
  return {
    parameters,
    calls,
    order: readOrder(objects.get("order"), parameters ?? [...STANDARD_PARAMETERS]),
    ordered: Boolean(score || objects.has("order")),
    valid,
    score,
    verdict,
    results: [...results].map(([name, node]) => compileFunction(node, `stf_result_${name}`, ["task"], file, "number")),
    helpers: [...helpers.values()].filter((each) => each !== undefined),
    ends: file.ends,
    literals: [...file.literals],
  };
}

function newScope(parameters: readonly Parameter[], helpers: Map<string, Compiled | undefined>): FileScope {
  let count = 0;
  const file: FileScope = {
    fields: fieldsOf(parameters),
    constants: new Map(),
    functions: new Map(),
    ends: [],
    literals: new Set(),
    freshName: (name) => `v${count++}_${name.replace(/\W/g, "")}`,
    helper(call: Node, name: string, types: (Type | "task")[]): Compiled {
      const [node, key] = [file.functions.get(name) as FunctionNode, `${name}(${types})`];
      const wanted = node.getParameters().length;
      if (types.length !== wanted)
        throw new Refusal(call, `${quote(call)} passes ${types.length} arguments`, `"${name}" takes ${wanted}.`);
      const known = helpers.get(key);
      if (known) return known;
      if (helpers.has(key))
        throw new Refusal(call, `"${name}" calls itself, and could run without end`, "Write it as a formula.");
      helpers.set(key, undefined);
      const compiled = compileFunction(node, `stf_policy_${file.freshName(name)}`, types, file);
      // Set anew, so that it comes after the helpers that it calls.
      helpers.delete(key);
      helpers.set(key, compiled);
      return compiled;
    },
  };
  return file;
}

/** It cannot read the task, so its value is known now. */
function defineConstant(name: string, node: Node, file: FileScope): void {
  const term = compileExpression(node, { names: new Map(file.constants), file });
  if (term.type === "verdict" && term.op !== "literal")
    throw new Refusal(node, `${quote(node)} chooses among ends`, "Do that in verdict().");
  const [value] = new Analysis(file.fields).valueOf(term, new Map()).range;
  if (term.type === "number") file.literals.add(value);
  file.constants.set(name, term.type === "verdict" ? term : literal(node, term.type, value));
}

function readResults(node: Node, file: FileScope): Map<string, FunctionNode> {
  const entries = [...entriesOf(node, "results")];
  if (entries.length > MAX_RESULTS)
    throw new Refusal(node, `${entries.length} results are over the limit of ${MAX_RESULTS}`, "Leave some out.");
  return new Map(
    entries.map(([name, value]) => {
      checkCName(value, name, "a system call");
      const computes = functionOf(value, file);
      if (computes) return [name, computes];
      throw new Refusal(value, `${quote(value)} is not a function`, `Write "${name}: (task: Task) => ...".`);
    }),
  );
}

function checkExport(node: Node, name: string, isExported: boolean): void {
  const known = Object.keys(FUNCTIONS);
  if (!isExported && known.includes(name)) throw notExported(node, name);
  if (isExported && !known.includes(name))
    throw new Refusal(node, `the kernel has no use for "${name}"`, `A helper has no "export". ${suggest(name, known)}`);
}

function notExported(node: Node, name: string): Refusal {
  return new Refusal(node, `"${name}" is not exported, so the kernel would not use it`, 'Put "export" before it.');
}

function isObject(declaration: VariableDeclaration): boolean {
  const value = declaration.getInitializer();
  return Node.isObjectLiteralExpression(value && unwrapped(value));
}

function checkObject(declaration: VariableDeclaration): Node {
  const name = declaration.getName();
  if (!OBJECTS.includes(name))
    throw new Refusal(
      declaration,
      `the kernel has no use for the object "${name}"`,
      `${suggest(name, OBJECTS)} ${NO_TABLES}`,
    );
  if (!declaration.getVariableStatement()?.hasExportKeyword()) throw notExported(declaration, name);
  return declaration.getInitializerOrThrow();
}

/** A function that is written out here, or one that the file has defined under this name. */
function functionOf(node: Node, file: FileScope): FunctionNode | undefined {
  return Node.isArrowFunction(node) || Node.isFunctionExpression(node) ? node : file.functions.get(node.getText());
}

function isTypeOnly(statement: Node): boolean {
  return (
    Node.isInterfaceDeclaration(statement) || Node.isTypeAliasDeclaration(statement) || Node.isEmptyStatement(statement)
  );
}
