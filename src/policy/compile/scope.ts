// The names that a piece of a policy can use.
import type { ArrowFunction, FunctionDeclaration, FunctionExpression, Node } from "ts-morph";
import type { FieldTable } from "../fields.ts";
import { Refusal } from "./refusal.ts";
import type { Compiled, Term, Type } from "./term.ts";

export type FunctionNode = FunctionDeclaration | ArrowFunction | FunctionExpression;

export interface Scope {
  /** "task" stands for the task itself. */
  names: Map<string, Term | "task">;
  file: FileScope;
}

/** What all functions of one file share. */
export interface FileScope {
  fields: FieldTable;
  constants: Map<string, Term>;
  functions: Map<string, FunctionNode>;
  /** The ends that it has named so far, and the numbers and characters that it has mentioned. */
  ends: string[];
  literals: Set<number>;
  /** A C name that nothing else in the file has. */
  freshName(name: string): string;
  /** Compiles one of `functions` for arguments of these types. */
  helper(call: Node, name: string, types: (Type | "task")[]): Compiled;
}

/** Names that the model's copy of the policy cannot give to a constant. */
const RESERVED = new Set(
  `Math Object Task TimedTask Verdict exports require __esModule this eval arguments await yield let static
  implements interface package private protected public`.split(/\s+/),
);

export function checkName(node: Node, name: string): void {
  if (RESERVED.has(name)) throw new Refusal(node, `"${name}" cannot be a name in a policy`, "Choose another name.");
}

export function alreadyDefined(node: Node, name: string): Refusal {
  return new Refusal(node, `"${name}" is already defined`, "Choose another name.");
}

/** Shadowing is refused, since JavaScript would hide the outer name from the block's start. */
export function bind(node: Node, name: string, term: Term | "task", scope: Scope): void {
  checkName(node, name);
  if (scope.names.has(name)) throw alreadyDefined(node, name);
  scope.names.set(name, term);
}
