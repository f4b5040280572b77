import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { compilePolicy } from "../../src/policy/compile/compile.ts";
import { builtInPolicy, loadPolicy, POLICY_NAMES, policyOf as policyFrom } from "../../src/policy/policy.ts";
import { STANDARD_PARAMETERS } from "../../src/spec/parameters.ts";
import { refusalOf } from "../spec/refusal.js";
import { expectRefusal, ROOT, stf, stfJson, tempFolder } from "../support/cli.js";

const policyOf = (score) => `import type { Task } from "stf/policy";\nexport const score = (task: Task) => ${score};\n`;
const load = (name, contents) => loadPolicy(join(tempFolder({ [name]: contents }), name), tempFolder());

test("every file of policies/ is built in", () => {
  expect(
    readdirSync(join(ROOT, "policies"))
      .filter((name) => name !== "index.json" && !name.endsWith(".handout.yaml"))
      .sort(),
  ).toEqual(POLICY_NAMES.map((name) => `${name}.ts`).sort());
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
  expect(policy.score({})).toBe(7);
  expect((await loadPolicy("STF", tempFolder())).file).toBe("policies/stf.ts");
});

test("an unknown policy is refused", async () => {
  expect(await refusalOf(() => loadPolicy("lff", tempFolder()))).toMatch('Did you mean "llf"');
  expect(await refusalOf(() => loadPolicy("absent.ts", tempFolder()))).toMatch("Check the path");
  const bare = join(tempFolder({ "mine.ts": policyOf("1") }), "mine");
  expect(await refusalOf(() => loadPolicy(bare, tempFolder()))).toMatch(`Did you mean "${bare}.ts"?`);
});

test("a function may be exported under another name, and constants may be powers", () => {
  const compile = (source) => compilePolicy("p", source, "p.ts");
  const source =
    "export const score = ratio; const BITS = 4; function ratio(t) { return t.used * 10 ** 3 + (3 << BITS); }";
  const generated = compile(source);
  expect(generated.header).toBe(compile("export const score = (t) => t.used * 1000 + 48;").header);
  expect(policyFrom("p", source, "p.ts", generated).score({ used: 2 })).toBe(2048);
});

test("the manual's policy is new, fits twenty lines and compiles", async () => {
  const [, source] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/policies.md"), "utf8"));
  expect(source.trimEnd().split("\n").length).toBeLessThanOrEqual(20);
  const { score } = await load("urgent.ts", source);
  expect([1001, 200].map((remaining) => score({ absoluteDeadline: 9000, remaining }))).toEqual([8500, 6900]);
});

test("each shipped policy fits 40 lines, and its name is nowhere in the core or in src/", () => {
  const files = ["src", "templates/core"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => /\.(ts|c|h)$/.test(name))
      .map((name) => [name, readFileSync(join(ROOT, folder, name), "utf8")]),
  );
  for (const name of POLICY_NAMES) {
    expect(builtInPolicy(name).source.trimEnd().split("\n").length, name).toBeLessThanOrEqual(40);
    // stf is the default, and rm is also a command.
    const named = files.filter(([, text]) => text.includes(`"${name}"`) && name !== "stf" && name !== "rm");
    expect(named.map(([file]) => file)).toEqual([]);
  }
});

test("a scenario that names no policy has the keys of stf", () => {
  expect(builtInPolicy("stf").parameters).toEqual(STANDARD_PARAMETERS);
});

test("a file with a score alone has the calls and the kills of stf, whatever its constants are called", async () => {
  const policy = await load("p.ts", `export const order = 1, parameters = 2, verdict = 3;\n${policyOf("order")}`);
  const { calls, ends, validWhen } = builtInPolicy("stf");
  expect(policy).toMatchObject({ calls, ends, validWhen });
  expect([policy.accepts([1, 1000]), policy.accepts([1, 1001])]).toEqual([true, false]);
  expect(policy.verdict({ remaining: 1, elapsed: 5, deadline: 5 })).toBe("deadline-missed");
});

test.each([
  ["stf", "deadline > 0 && runtime > 0 && runtime <= deadline", "deadline - remaining", 0],
  ["ltf", "deadline > 0 && runtime > 0 && runtime <= deadline", undefined, -1],
  ["groups", "group >= 'A' && group <= 'Z' && member > 0", undefined, -1],
])("what %s asks, its score and its time limit are read off its file", (name, ...facts) => {
  const { validWhen, order, ends } = builtInPolicy(name);
  expect([validWhen, order.sum, ends.timeLimit]).toEqual(facts);
});

test("a score that needs brackets is no plain sum", async () => {
  expect((await load("p.ts", policyOf("task.deadline - (task.runtime - task.used)"))).order.sum).toBeUndefined();
});

test("every whole example of the language's page compiles, and is well typed", async () => {
  const page = readFileSync(join(ROOT, "docs/language.md"), "utf8");
  const sources = [...page.matchAll(/```ts\n(import .*?)```/gs)].map(([, source]) => source);
  expect(sources.length).toBeGreaterThan(1);
  for (const source of sources) await load("example.ts", source);
  const wrong = `${sources[0]}\nexport const wrong = (task: Task<typeof parameters>) => task.remaining;`;
  const compilerOptions = {
    strict: true,
    noEmit: true,
    types: [],
    paths: { "stf/policy": [join(ROOT, "src/policy/types.ts")] },
  };
  const cwd = tempFolder({
    ...Object.fromEntries([...sources, wrong].map((source, at) => [`${at}.ts`, source])),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: [".", join(ROOT, "test/fixtures/policies")] }),
  });
  const { stdout } = await execa(join(ROOT, "node_modules/.bin/tsc"), { cwd, reject: false });
  expect(stdout.match(/^\S+?\.ts|'remaining' does not exist/gm)).toEqual([
    `${sources.length}.ts`,
    "'remaining' does not exist",
  ]);
});
