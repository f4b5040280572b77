// The only module that loads ts-morph, which takes longer than a whole cached run.
import { Node, Project, type SourceFile, ts } from "ts-morph";
import { UserError } from "../support/errors.ts";
import { fillTemplate, readShipped } from "../support/package.ts";
import { type AbiHeaders, compileAbi } from "./abi.ts";
import { cString, snakeCase } from "./c-text.ts";
import type { Scope } from "./expression.ts";
import { bindConstants, compileFunction, type FunctionNode } from "./function.ts";
import { FIELD_RANGES } from "./range.ts";
import { Refusal } from "./refusal.ts";

export interface Generated {
  abi: AbiHeaders;
  /** kernel/stf/policy.h */
  header: string;
  /** The same file as CommonJS, for the model. Only code that passed the compiler is ever run. */
  script: string;
}

const EXAMPLE = 'Write "export function score(task: Task): number { ... }"; docs/policies.md has an example.';

export function compilePolicy(name: string, source: string, file: string): Generated {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText, diagnostics = [] } = ts.transpileModule(source, { compilerOptions, reportDiagnostics: true });
  for (const { start, messageText } of diagnostics) {
    const line = source.slice(0, start).split("\n").length;
    throw new UserError(
      `${file}:${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
      "Mend the syntax there.",
    );
  }
  const { verdict = "" } = compileFile(project.createSourceFile("rules.ts", readShipped("policies/stf.ts")));
  try {
    const { score } = compileFile(project.createSourceFile("policy.ts", source), verdict);
    if (!score) throw new UserError(`${file}:1: the policy exports no function "score"`, EXAMPLE);
    const fields = Object.keys(FIELD_RANGES).map((field) => `\ts64 ${snakeCase(field)};`);
    return {
      abi: compileAbi(project.createSourceFile("abi.ts", readShipped("src/abi.ts"))),
      header: fillTemplate("generated/policy.h", { name: cString(name), fields: fields.join("\n"), score, verdict }),
      script: outputText,
    };
  } catch (error) {
    throw error instanceof Refusal ? new UserError(`${file}:${error.line}: ${error.message}`, error.fix) : error;
  }
}

function compileFile(file: SourceFile, fixedVerdict?: string): { score?: string; verdict?: string } {
  const scope: Scope = { names: new Map(), timed: false };
  const functions = new Map<string, FunctionNode>();
  for (const statement of file.getStatements()) {
    const exported = exportedFunction(statement);
    if (exported && !functions.has(exported[0])) functions.set(...exported);
    else if (exported || Node.isFunctionDeclaration(statement))
      throw new Refusal(statement, 'a policy has one exported function "score", and no helpers', EXAMPLE);
    else if (Node.isVariableStatement(statement)) bindConstants(statement, scope, (term) => term);
    else if (!isTypeOnly(statement))
      throw new Refusal(statement, "a policy holds only type imports, constants and its score", EXAMPLE);
  }
  const bodies: { score?: string; verdict?: string } = {};
  for (const [name, node] of functions) {
    if (name !== "score" && name !== "verdict") throw new Refusal(node, `the kernel has no use for "${name}"`, EXAMPLE);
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

function isTypeOnly(statement: Node): boolean {
  if (Node.isImportDeclaration(statement)) {
    return (
      statement.isTypeOnly() ||
      (statement.getModuleSpecifierValue() === "stf/policy" && statement.getNamedImports().length > 0)
    );
  }
  return (
    Node.isInterfaceDeclaration(statement) || Node.isTypeAliasDeclaration(statement) || Node.isEmptyStatement(statement)
  );
}
