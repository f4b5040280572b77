import { UserError } from "../../host/errors.ts";
import { readShipped } from "../../host/package.ts";
import { readDocument } from "../../spec/text.ts";
import type { Kernel, Profile } from "../description.ts";
import { localVersion, type Student } from "../patch/student.ts";

export interface Config {
  /** The same for all versions of one config, so that its build stays incremental. */
  name: string;
  text: string;
  /** Whether options that the text does not name are off. If not, they get their defaults. */
  minimal: boolean;
  /** Lines that the configured kernel must agree with. */
  required: string;
}

/** `file` is a whole .config, such as the course's. Without one, stf's own small config is used. */
export function chooseConfig(
  { configs }: Kernel,
  profile: Profile,
  file: string | undefined,
  student: Student,
): Config {
  const fragment = (name: string): string => readShipped("qemu/config", `${name}.config`);
  const fragments = configs[profile] ?? configs.fast;
  const needs = fragment("required");
  const options = parseConfig(file ? readDocument(file) : needs + fragments.map(fragment).join(""));
  if (file && options.size === 0)
    throw new UserError(`${file} holds no CONFIG_ line`, "Give --config a kernel's .config.");
  const base = /^"([\w.+-]*)"$/.exec(options.get("LOCALVERSION") ?? "")?.[1] ?? "";
  options.set("LOCALVERSION", `"${localVersion(base, student)}"`);
  const text = [...options]
    .map(([name, value]) => (value === "n" ? `# CONFIG_${name} is not set\n` : `CONFIG_${name}=${value}\n`))
    .join("");
  return { name: file ?? fragments.join(), text, minimal: !file, required: file ? needs : text };
}

export function parseConfig(text: string): Map<string, string> {
  const lines = text.matchAll(/^CONFIG_(\w+)=(.*?)[ \t]*$|^# CONFIG_(\w+) is not set/gm);
  return new Map([...lines].map(([, name, value = "n", unset = ""]) => [name ?? unset, value]));
}

/** Kconfig drops an option whose dependencies are not met, and says nothing. */
export function checkConfig(config: Config, result: string): void {
  const got = parseConfig(result);
  const wrong = [...parseConfig(config.required)].filter(([name, value]) => (got.get(name) ?? "n") !== value);
  if (wrong.length === 0) return;
  const list = wrong.map(([name, value]) => `CONFIG_${name}=${value}`).join(", ");
  const fix = config.minimal
    ? "This tree's options are not the usual ones: give --config a .config that has them."
    : `Set them in ${config.name}.`;
  throw new UserError(`after configuring, the kernel lacks ${list}`, fix);
}
