// The only module that loads ts-morph, which takes longer than a whole cached run.
import { Node, Project, type SourceFile, SyntaxKind, ts } from "ts-morph";
import { UserError } from "../host/errors.ts";
import { fillTemplate, readShipped } from "../host/package.ts";
import { printable } from "../host/words.ts";
import { cString, snakeCase } from "./c-text.ts";
import { type AbiHeaders, compileAbi } from "./compile-abi.ts";
import type { Scope } from "./compile-expression.ts";
import { bindConstants, compileFunction, type FunctionNode } from "./compile-function.ts";
import { checkImport } from "./compile-imports.ts";
import { FIELD_RANGES } from "./range.ts";
import { Refusal } from "./refusal.ts";

export interface Generated {
  abi: AbiHeaders;
  /** kernel/stf/policy.h */
  header: string;
  /** The same file as CommonJS, for the model. Only code that passed the compiler is ever run. */
  script: string;
}

const MAX_SOURCE = 65_536;
const EXAMPLE = 'Write "export function score(task: Task): number { ... }"; docs/policies.md has an example.';

export function compilePolicy(name: string, source: string, file: string): Generated {
  if (source.trim() === "") throw new UserError(`${file}:1: the file is empty`, EXAMPLE);
  if (source.length > MAX_SOURCE)
    throw new UserError(`${file}:1: the policy is over the limit of ${MAX_SOURCE} characters`, "Check the path.");
  try {
    return translate(name, source, file);
  } catch (error) {
    if (error instanceof Refusal)
      throw new UserError(`${file}:${error.line}: ${printable(error.message)}`, printable(error.fix));
    if (error instanceof RangeError && /call stack/.test(error.message))
      throw new UserError(`${file}:1: the policy is nested too deeply`, "Name the parts of its formula with const.");
    throw error;
  }
}

function translate(name: string, source: string, file: string): Generated {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText, diagnostics = [] } = ts.transpileModule(source, { compilerOptions, reportDiagnostics: true });
  for (const { start, messageText } of diagnostics) {
    const line = source.slice(0, start).split("\n").length;
    throw new UserError(
      `${file}:${line}: ${printable(ts.flattenDiagnosticMessageText(messageText, " "))}`,
      "Mend the TypeScript there.",
    );
  }
  const { verdict = "" } = compileFile(project.createSourceFile("rules.ts", readShipped("policies/stf.ts")));
  const { score } = compileFile(project.createSourceFile("policy.ts", source), verdict);
  if (!score) throw new UserError(`${file}:1: the policy exports no function "score"`, EXAMPLE);
  const fields = Object.keys(FIELD_RANGES).map((field) => `\ts64 ${snakeCase(field)};`);
  const abi = compileAbi(project.createSourceFile("abi.ts", readShipped("src/spec/abi.ts")));
  return {
    abi,
    header: fillTemplate("generated/policy.h", {
      abi: abi.core,
      name: cString(name),
      fields: fields.join("\n"),
      score,
      verdict,
    }),
    script: outputText,
  };
}

function compileFile(file: SourceFile, fixedVerdict?: string): { score?: string; verdict?: string } {
  const scope: Scope = { names: new Map(), timed: false };
  const functions = new Map<string, FunctionNode>();
  const ambient = file.getFirstDescendantByKind(SyntaxKind.DeclareKeyword);
  if (ambient) throw new Refusal(ambient, "the kernel defines nothing for a policy to use", 'Remove "declare".');
  for (const statement of file.getStatements()) {
    const exported = exportedFunction(statement);
    if (exported && !functions.has(exported[0])) functions.set(...exported);
    else if (exported || holdsFunction(statement))
      throw new Refusal(statement, 'a policy has one exported function "score", and no helpers', EXAMPLE);
    else if (Node.isVariableStatement(statement)) bindConstants(statement, scope, (term) => term);
    else if (Node.isImportDeclaration(statement)) checkImport(statement);
    else if (!isTypeOnly(statement))
      throw new Refusal(statement, "a policy holds only type imports, constants and its score", EXAMPLE);
  }
  const bodies: { score?: string; verdict?: string } = {};
  for (const [name, node] of functions) {
    if (name !== "score" && name !== "verdict") throw new Refusal(node, `the kernel has no use for "${name}"`, EXAMPLE);
    if (scope.names.has(name)) throw new Refusal(node, `"${name}" is already defined`, "Rename the constant.");
    bodies[name] = compileFunction(node, name === "score" ? "number" : "verdict", scope);
    if (name === "verdict" && fixedVerdict && bodies.verdict !== fixedVerdict) {
      throw new Refusal(node, "the kills are the same under every policy", 'Remove "verdict".');
    }
  }
  return bodies;
}

function exportedFunction(statement: Node): [name: string, node: FunctionNode] | undefined {
  if (Node.isFunctionDeclaration(statement) && statement.hasExportKeyword() && !statement.hasDefaultKeyword()) {
    return [statement.getName() ?? "", statement];
  }
  if (!Node.isVariableStatement(statement) || !statement.hasExportKeyword()) return undefined;
  const [declaration, another] = statement.getDeclarations();
  const value = declaration?.getInitializer();
  const isFunction = Node.isArrowFunction(value) || Node.isFunctionExpression(value);
  return declaration && !another && isFunction ? [declaration.getName(), value] : undefined;
}

function holdsFunction(statement: Node): boolean {
  const isFunction = (node: Node): boolean =>
    Node.isFunctionDeclaration(node) || Node.isArrowFunction(node) || Node.isFunctionExpression(node);
  return isFunction(statement) || statement.getFirstDescendant(isFunction) !== undefined;
}

function isTypeOnly(statement: Node): boolean {
  return (
    Node.isInterfaceDeclaration(statement) || Node.isTypeAliasDeclaration(statement) || Node.isEmptyStatement(statement)
  );
}
