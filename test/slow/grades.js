import { expect } from "vitest";

/** One fault, one requirement: only `row` fails, and it says how to repeat it. Returns its mark. */
export function expectOnly({ requirements }, row) {
  const failed = requirements.filter(({ result }) => result === "fail");
  expect(
    failed.map(({ name }) => name),
    JSON.stringify(failed, null, 1),
  ).toEqual([row]);
  expect(failed[0]).toMatchObject({
    expected: expect.any(String),
    seen: expect.any(String),
    repeat: expect.stringContaining(`--only ${row}`),
  });
  return failed[0];
}

export const resultsOf = ({ requirements }) =>
  Object.fromEntries(requirements.map(({ name, result }) => [name, result]));
