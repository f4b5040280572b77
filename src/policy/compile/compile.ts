// The way into the compiler. It loads ts-morph, which takes longer than a whole cached run.
import { Project, ts } from "ts-morph";
import { UserError } from "../../host/errors.ts";
import { readShipped } from "../../host/package.ts";
import { printable } from "../../host/words.ts";
import type { Description, Formulas } from "../description.ts";
import { type Entries, emitEntries, emitParams } from "../emit/calls.ts";
import { emitPolicy } from "../emit/policy.ts";
import { type AbiHeaders, compileAbi } from "./abi.ts";
import { describe } from "./describe.ts";
import { compileFile } from "./file.ts";
import { formulasOf } from "./formulas.ts";
import { Refusal } from "./refusal.ts";

export interface Generated {
  description: Description;
  formulas: Formulas;
  abi: AbiHeaders;
  /** kernel/stf/policy.h */
  header: string;
  /** kernel/stf/entries.c */
  entries: Entries;
  /** The same file as CommonJS, for the model. Only code that passed the compiler is ever run. */
  script: string;
}

const MAX_SOURCE = 65_536;
const EXAMPLE = 'Write "export function score(task: Task): number { ... }"; docs/language.md has an example.';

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
  const standard = compileFile(project.createSourceFile("standard.ts", readShipped("policies/stf.ts")));
  const own = compileFile(project.createSourceFile("policy.ts", source));
  if (!own.ordered) throw new UserError(`${file}:1: the policy exports no function "score", and no "order"`, EXAMPLE);
  const program = describe(own, standard);
  const { description } = program;
  const abi = compileAbi(project.createSourceFile("abi.ts", readShipped("src/spec/abi.ts")));
  return {
    description,
    formulas: formulasOf(program),
    abi: { ...abi, params: emitParams(description.parameters) },
    header: emitPolicy(name, program, abi.core),
    entries: emitEntries(description),
    script: outputText,
  };
}
