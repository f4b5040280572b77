// A student's work that stays as it is, but will not behave as they expect beside the patch.
import { bareCode } from "./c-source.ts";
import type { Draft } from "./draft.ts";

/** `fields` is the body of their struct d_params, into which our getter writes two 32-bit numbers. */
export function warnOfLayout(draft: Draft, file: string, fields: string): void {
  const names = fields.match(/\w+(?=\s*[,;])/g) ?? [];
  const otherWidth = /\b(char|short|float|double|struct|long\s+long|[su]64)\b|[*[]/.test(fields);
  if (names.length === 2 && !otherWidth && !/deadline/i.test(names[1] ?? "")) return;
  draft.warnings.push(
    `${file}: your struct d_params has ${names.join(", ")}, but get_task_params fills { int deadline; int estimated_runtime; }`,
  );
}

/** A start on Assignment 4 no longer sees any task's parameters. */
export function warnOfOwnScheduler(draft: Draft, files: string[]): void {
  for (const file of files) {
    const field = /->\s*(deadline\w*|est\w*_run\w*|remaining_\w+)/.exec(bareCode(draft.read(file) ?? ""))?.[1];
    if (field)
      draft.warnings.push(
        `${file} still uses your ${field} field, which the new calls do not set: take your own scheduling code out`,
      );
  }
}
