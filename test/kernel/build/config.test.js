import { join } from "node:path";
import { expect, it } from "vitest";
import { checkConfig, chooseConfig, parseConfig } from "../../../src/kernel/build/config.ts";
import { KERNELS, kernelNamed } from "../../../src/kernel/kernels.ts";
import { tempFolder } from "../../support/cli.js";
import { COURSE_CONFIG } from "../stand-in.js";

const from = (text, student = {}) =>
  chooseConfig(kernelNamed("2.6.38.1"), "fast", join(tempFolder({ c: text }), "c"), student);

it("keeps every option of a given config, CRLF or not, and signs its LOCALVERSION", () => {
  const text = '# A remark\r\nCONFIG_A=y\r\n# CONFIG_B is not set\r\nCONFIG_C="x y"\r\nCONFIG_LOCALVERSION="-hy345"';
  expect(from(text, { id: "1234" })).toMatchObject({
    minimal: false,
    text: 'CONFIG_A=y\n# CONFIG_B is not set\nCONFIG_C="x y"\nCONFIG_LOCALVERSION="-hy345-1234"\n',
  });
});

it("lets nothing but plain words into LOCALVERSION", () => {
  const { text } = from('CONFIG_LOCALVERSION="-$(shell id)"\n', { name: 'Ζωή" `id` %s' });
  expect(text).toBe('CONFIG_LOCALVERSION="-zoi-id-s"\n');
});

it("refuses a file that is no config", () => {
  expect(() => from("hello\n")).toThrow("holds no CONFIG_ line");
});

it("checks a given config only for what the guest needs, and names all that it lacks", () => {
  const config = from(COURSE_CONFIG);
  expect(() => checkConfig(config, COURSE_CONFIG.replace("CONFIG_SMP=y", ""))).not.toThrow();
  const lacking = COURSE_CONFIG.replace("CONFIG_X86_32=y", "# CONFIG_X86_32 is not set").replace("ELF=y", "ELF=m");
  expect(() => checkConfig(config, lacking)).toThrow("lacks CONFIG_X86_32=y, CONFIG_BINFMT_ELF=y");
});

const PROFILES = KERNELS.flatMap(({ version, configs }) => Object.keys(configs).map((profile) => [version, profile]));

it.each(PROFILES)("checks every option of stf's own config for %s, %s", (version, profile) => {
  const config = chooseConfig(kernelNamed(version), profile, undefined, {});
  expect(() => checkConfig(config, config.text)).not.toThrow();
  expect(parseConfig(config.text).get("X86_32")).toBe("y");
  for (const [line] of config.text.matchAll(/^CONFIG_.*/gm))
    expect(() => checkConfig(config, config.text.replace(`${line}\n`, ""))).toThrow(line);
});
