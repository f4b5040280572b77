import type { Node } from "ts-morph";

/** Something in a policy that cannot become safe kernel C. compile.ts adds the file's name. */
export class Refusal extends Error {
  readonly line: number;
  readonly fix: string;

  constructor(node: Node, reason: string, fix: string) {
    super(reason);
    this.line = node.getStartLineNumber();
    this.fix = fix;
  }
}
