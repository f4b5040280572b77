import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isStf, loadPolicy, POLICY_NAMES } from "../../src/policy/policy.ts";
import { refusalOf } from "../spec/refusal.js";
import { expectRefusal, ROOT, stf, stfJson, tempFolder } from "../support/cli.js";

const policyOf = (score) => `import type { Task } from "stf/policy";\nexport const score = (task: Task) => ${score};\n`;
const load = (name, contents) => loadPolicy(join(tempFolder({ [name]: contents }), name), tempFolder());

test("every file of policies/ is built in", () => {
  expect(readdirSync(join(ROOT, "policies")).sort()).toEqual(POLICY_NAMES.map((name) => `${name}.ts`).sort());
});

test("a file far from any node_modules works, and an edit is never served from the cache", async () => {
  const file = join(
    tempFolder({ "οι πολιτικές/my 'first'.ts": policyOf("task.runtime") }),
    "οι πολιτικές/my 'first'.ts",
  );
  const args = ["simulate", "order", "--policy", file, "--work", tempFolder()];
  const ends = async () => (await stfJson(args)).json.scenarios[0].tasks.map(({ endMs }) => endMs);
  expect(await ends()).toEqual([3000, 1000, 6000]);
  expect(await ends()).toEqual([3000, 1000, 6000]);
  writeFileSync(file, policyOf("-task.runtime"));
  // The longest runs first, and B misses its deadline at 5 s.
  expect(await ends()).toEqual([5000, 5000, 3000]);
});

test("a refusal gives exit status 2, and the file is never run", async () => {
  const cwd = tempFolder({ "p.ts": `${policyOf("1")}process.getBuiltinModule("fs").writeFileSync("ran", "");` });
  expectRefusal(
    await stf(["simulate", "--policy", "p.ts", "--work", tempFolder()], { cwd }),
    "p.ts:3: a policy holds only",
  );
  expect(existsSync(join(cwd, "ran"))).toBe(false);
});

test.each([
  ["UTF-16 with CRLF", Buffer.from(`\ufeff${policyOf("task.used + 1").replaceAll("\n", "\r\n")}`, "utf16le")],
  ["no-break spaces", policyOf("task.used + 1").replaceAll(" ", "\u00a0")],
  ["a Markdown fence", `\`\`\`ts\n${policyOf("task.used + 1")}\`\`\`\n`],
])("%s", async (_, contents) => expect((await load("p.ts", contents)).score({ used: 4 })).toBe(5));

test.each([
  ['a b"%s*.ts', "a_b_s_"],
  ["δοκιμή.ts".normalize("NFD"), "δοκιμή"],
  [`${"x".repeat(99)}.ts`, "x".repeat(40)],
])("the file %s is logged as one word", async (file, name) => {
  expect((await load(file, policyOf("1"))).name).toBe(name);
});

test("a file that merely has the name stf is not the stf policy", async () => {
  const policy = await load("stf.ts", policyOf("7"));
  expect([isStf(policy), policy.score({})]).toEqual([false, 7]);
  expect(isStf(await loadPolicy("STF", tempFolder()))).toBe(true);
});

test("an unknown policy is refused", async () => {
  expect(await refusalOf(() => loadPolicy("lff", tempFolder()))).toMatch('Did you mean "llf"');
  expect(await refusalOf(() => loadPolicy("absent.ts", tempFolder()))).toMatch("Check the path");
});

test("the manual's policy is new, fits twenty lines and compiles", async () => {
  const [, source] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/policies.md"), "utf8"));
  expect(source.trimEnd().split("\n").length).toBeLessThanOrEqual(20);
  const { score } = await load("urgent.ts", source);
  expect([1001, 200].map((remaining) => score({ absoluteDeadline: 9000, remaining }))).toEqual([8500, 6900]);
});
