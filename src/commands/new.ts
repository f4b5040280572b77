import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UserError } from "../host/errors.ts";
import { fillTemplate, readShipped } from "../host/package.ts";
import { printable, shellWord } from "../host/words.ts";
import { POLICY_NAMES } from "../policy/names.ts";
import { printJson } from "../present/json.ts";
import type { Invocation } from "./invocation.ts";

const TYPES = "stf-policy.d.ts";

export default async function newCommand({ args: [given = ""], flags, work }: Invocation): Promise<boolean> {
  const [folder, name] = [dirname(given), basename(given).replace(/\.ts$/, "")];
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,39}$/u.test(name))
    throw new UserError(
      `"${printable(name)}" cannot be a policy's name`,
      'Use up to 40 letters, digits, "-" and "_", as in "stf new my-policy".',
    );
  if (POLICY_NAMES.includes(name.toLowerCase()))
    throw new UserError(`${name} is a shipped policy's name`, `Choose another, such as my-${name}.`);
  const [policy = "", scenario = "", types = ""] = [`${name}.ts`, `${name}.yaml`, TYPES].map((file) =>
    join(folder, file),
  );
  const isThere = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  const inTheWay = [policy, scenario].find(isThere);
  if (inTheWay) throw new UserError(`${inTheWay} is there already`, "Choose another name, or move that file away.");

  const files = new Map([
    [policy, fillTemplate("new/policy.ts.txt", { name, types: TYPES })],
    [scenario, fillTemplate("new/scenario.yaml", { name })],
  ]);
  if (!isThere(types)) {
    const body = readShipped("src/policy/types.ts").replace(/^\/\/.*\n+/, "");
    files.set(types, fillTemplate("new/types.d.ts.txt", { body: body.trimEnd().replace(/^(?=.)/gm, "  ") }));
  }
  mkdirSync(folder, { recursive: true });
  for (const [path, text] of files) writeFileSync(path, text, { flag: "wx" });

  if (flags.json) printJson({ ok: true, policy, scenario, files: [...files.keys()] });
  const word = (path: string): string => shellWord(path.startsWith("-") ? `./${path}` : path);
  const both = `${word(scenario)} --policy ${word(policy)}`;
  work.journal.tell(`Wrote ${[...files.keys()].join(", ")}. Try them:\n\n  stf simulate ${both}\n  stf test ${both}`);
  return true;
}
