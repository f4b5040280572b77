import type { Node } from "ts-morph";

/** The start of a piece of the policy, for a message. */
export function quote(node: Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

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

export function overflow(node: Node): Refusal {
  return new Refusal(
    node,
    `${quote(node)} can overflow: it may pass 2^53`,
    "Bound an operand first, as in Math.min(task.used, 1000000), or bound the parameter in valid().",
  );
}
