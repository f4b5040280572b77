import {
  type EnumDeclaration,
  type InterfaceDeclaration,
  Node,
  type SourceFile,
  type VariableDeclaration,
} from "ts-morph";
import { fillTemplate } from "../../host/package.ts";
import { cString, snakeCase } from "../emit/c-text.ts";

export interface AbiHeaders {
  /** `struct d_params`, alone, under the name that the course uses. */
  params: string;
  /** What the whole kernel sees, which no policy changes: the numbers that start with "STF" or "SCHED". */
  kernel: string;
  /** What the core alone sees: the log's events. */
  core: string;
  /** All of that, and the plan. */
  guest: string;
}

/** Compiles src/spec/abi.ts. */
export function compileAbi(file: SourceFile): Omit<AbiHeaders, "params"> {
  const parts = file.getStatements().flatMap((statement): [name: string, c: string][] => {
    if (Node.isEnumDeclaration(statement)) return [[statement.getName(), toEnum(statement)]];
    if (Node.isInterfaceDeclaration(statement)) return [[statement.getName(), toStruct(statement)]];
    if (Node.isVariableStatement(statement))
      return statement.getDeclarations().map((each) => [each.getName(), toMacro(each)]);
    throw new Error(`src/spec/abi.ts:${statement.getStartLineNumber()}: this has no form in C`);
  });
  const header = (guard: string, wanted: RegExp): string => {
    const body = parts.filter(([name]) => wanted.test(name)).map(([, c]) => c);
    return fillTemplate("generated/abi.h", { guard, body: body.join("\n\n") });
  };
  return {
    kernel: header("_STF_ABI_H", /^(STF_(?!EVENT)|SCHED_)/),
    core: parts.flatMap(([name, c]) => (/^(Stf|STF_EVENT)/.test(name) ? [c] : [])).join("\n\n"),
    guest: header("_STF_ABI_H", /^/),
  };
}

function toMacro(declaration: VariableDeclaration): string {
  const value = declaration.getInitializerOrThrow();
  if (!Node.isArrayLiteralExpression(value)) return `#define ${declaration.getName()} ${Number(value.getText())}`;
  const items = value.getElements().map((item) => `\\\n\t${cString(JSON.parse(item.getText()) as string)}`);
  return `#define ${declaration.getName()} ${items.join(", ")}`;
}

function toEnum(declaration: EnumDeclaration): string {
  const name = snakeCase(declaration.getName());
  const members = declaration
    .getMembers()
    .map(
      (member) =>
        `\t${`${name}_${snakeCase(member.getName())}`.toUpperCase()} = ${member.getInitializerOrThrow().getText()}`,
    );
  return `enum ${name} {\n${members.join(",\n")}\n};`;
}

function toStruct(declaration: InterfaceDeclaration): string {
  const members = declaration.getProperties().map((property) => {
    const type = property.getTypeNodeOrThrow();
    const size = Node.isTupleTypeNode(type) ? `[${type.getElements().length}]` : "";
    const doc = property.getJsDocs()[0]?.getDescription().trim();
    return `\tint ${snakeCase(property.getName())}${size};${doc ? `\t/* ${doc} */` : ""}\n`;
  });
  return `struct ${snakeCase(declaration.getName())} {\n${members.join("")}};`;
}
