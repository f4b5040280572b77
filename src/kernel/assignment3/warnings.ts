// A student's work that stays as it is, but will not behave as they expect beside the patch.
import { fold } from "../../host/words.ts";
import type { Description } from "../../policy/description.ts";
import { bareCode } from "../patch/c-source.ts";
import type { Draft } from "../patch/draft.ts";

/** `body` is that of their struct d_params, into which our getter writes the policy's parameters. */
export function warnOfLayout(draft: Draft, file: string, body: string, { calls, parameters }: Description): void {
  const fields = body
    .split(";")
    .flatMap((line) => (`${line};`.match(/\w+(?=\s*[,;])/g) ?? []).map((name) => ({ name, line })));
  const fits = ({ name, line }: (typeof fields)[number], at: number): boolean => {
    const namesakes = parameters.filter((parameter) => fold(name).includes(fold(parameter.name)));
    return (
      /\bchar\b/.test(line) === (parameters[at]?.type === "char") &&
      (namesakes.length === 0 || namesakes.some((parameter) => parameter === parameters[at]))
    );
  };
  const otherWidth = /\b(short|float|double|struct|long\s+long|[su]64)\b|[*[]/.test(body);
  if (fields.length === parameters.length && !otherWidth && fields.every(fits)) return;
  const ours = parameters.map(({ type, field }) => `${type} ${field};`).join(" ");
  draft.warnings.push(
    `${file}: your struct d_params has ${fields.map(({ name }) => name).join(", ")}, but ${calls.get} fills { ${ours} }`,
  );
}

/** A start on Assignment 4 no longer sees any task's parameters. `stored` are the fields that their setter wrote. */
export function warnOfOwnScheduler(draft: Draft, files: string[], stored: string[]): void {
  const names = [String.raw`deadline\w*|est\w*_run\w*|remaining_\w+`, ...stored].join("|");
  for (const file of files) {
    const field = new RegExp(String.raw`->\s*(${names})\b`).exec(bareCode(draft.read(file) ?? ""))?.[1];
    if (field)
      draft.warnings.push(
        `${file} still uses your ${field} field, which the new calls do not set: take your own scheduling code out`,
      );
  }
}
