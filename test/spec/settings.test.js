import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VERSIONS } from "../../src/kernel/kernels.ts";
import { POLICY_NAMES } from "../../src/policy/names.ts";
import { readSettings as readWith } from "../../src/spec/settings.ts";
import { expectRefusal, stf, stfJson, tempFolder } from "../support/cli.js";
import { refusalOf } from "./refusal.js";

const readSettings = (folder, given) => readWith(folder, { kernel: VERSIONS, policy: POLICY_NAMES }, given);
const read = (text, name = "stf.yaml") => readSettings(tempFolder({ [name]: text }));

test.each([
  ["plain", "name: Μαρία Π.\nid: 0042\nkernel: 6.1\npolicy: llf\n"],
  ["other cases and names", "Student Name: Μαρία Π.\nAM: 0042\nKERNEL: 6,1\nPolicy: LLF"],
  ["curly quotes", "name: “Μαρία Π.”\nid: ‘0042’\nkernel: “6.1”\npolicy: ｌｌｆ"],
  ["UTF-16", Buffer.from("\ufeffname: Μαρία Π.\r\nid: 0042\r\nkernel: 6.1\r\npolicy: llf\r\n", "utf16le")],
  ["JSON", '// mine\n{"name": "Μαρία Π.", "id": "0042", "kernel": 6.1, "policy": "llf",}', "stf.json"],
])("settings: %s", async (_, text, name) => {
  expect(await read(text, name)).toEqual({ name: "Μαρία Π.", id: "0042", kernel: "6.1", policy: "llf" });
});

test("no file gives no settings", async () => expect(await readSettings(tempFolder())).toEqual({}));

test.each([...VERSIONS, "6.1.150"])("kernel %s can be set", async (kernel) => {
  expect(await read(`kernel: ${kernel}`)).toEqual({ kernel });
});

test("paths start from the file's folder, or from a home", async () => {
  const user = userInfo();
  const text = `source: my tree\npolicy: mine.ts\nwork: ~/w\ncourse: ~${user.username}\nimage: ~no-such-user/a`;
  const folder = tempFolder({ "sub/other.yaml": text });
  expect(await readSettings("/", join(folder, "sub/other.yaml"))).toEqual({
    source: join(folder, "sub/my tree"),
    policy: join(folder, "sub/mine.ts"),
    work: join(homedir(), "w"),
    course: user.homedir,
    image: join(folder, "sub/~no-such-user/a"),
  });
});

test.each([
  ["id: 1\nnmae: A", /stf.yaml:2: unknown key "nmae".*\nDid you mean "name"/],
  ["id: 1\npolicy: lff", /stf.yaml:2: there is no policy "lff"\nDid you mean "llf"/],
  ["policy: llf.", /stf.yaml:1: there is no policy "llf."\nDid you mean "llf"/],
  ["id: 1\nkernel: 2.6.38", /stf.yaml:2: there is no kernel "2.6.38"\nDid you mean "2.6.38.1"/],
  ["id: 1\nam: 2", /stf.yaml:2: "id" is given twice/],
  ["id: 1\nname:", /stf.yaml:2: name has no value/],
  ['source: "a\\0b"', /stf.yaml:1: source .* is not a path/],
  ["name=Maria", /stf.yaml:1: .*\nPut a colon and a space/],
  ["id: 1\n---\nid: 2", /stf.yaml:3: settings are one document/],
  ["", /stf.yaml:1: the file is empty/],
])("%j is refused", async (text, message) => expect(await refusalOf(() => read(text))).toMatch(message));

test("two settings files are refused", async () => {
  const folder = tempFolder({ "stf.yaml": "id: 1", "stf.json": '{"id": 2}' });
  expect(await refusalOf(() => readSettings(folder))).toMatch(/both .*\n.*--settings/);
});

test("the command reads them, and a flag wins", async () => {
  const cwd = tempFolder({ "stf.yaml": "policy: edf" });
  expect((await stfJson(["simulate", "single"], { cwd })).json.policy).toBe("edf");
  expect((await stfJson(["simulate", "single", "--policy", "lrt"], { cwd })).json.policy).toBe("lrt");
  expectRefusal(await stf(["simulate", "--settings", "absent.yaml"]), "absent.yaml: there is no such file");
});

test("a policy's file without its extension is pointed out", async () => {
  const folder = tempFolder({ "stf.yaml": "policy: mine", "mine.ts": "" });
  await expect(readSettings(folder)).rejects.toMatchObject({ fix: 'Did you mean "mine.ts"?' });
});
