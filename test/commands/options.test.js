import { expect, test } from "vitest";
import { resolveOptions } from "../../src/commands/options.ts";
import { chooseImage } from "../../src/commands/step-guest.ts";
import { KERNELS } from "../../src/kernel/kernels.ts";
import { tempFolder } from "../support/cli.js";

test("files that were saved for one kernel are not used for another", async () => {
  const folder = tempFolder({ "stf.yaml": "kernel: 2.6.38.1\nsource: tree\ntoolchain: gcc\nimage: disk\nid: 7\n" });
  const options = await resolveOptions({ kernel: "6.1" }, folder);
  expect([options.source, options.toolchain, options.image, options.id]).toEqual([
    undefined,
    undefined,
    undefined,
    "7",
  ]);
  expect((await resolveOptions({ kernel: "2.6.38.1" }, folder)).source).toBe(`${folder}/tree`);
});

test("a course's image that does not do can be turned off", async () => {
  const folder = tempFolder({ "hy345-linux.img": "no disk", "off/stf.yaml": "image: None\n" });
  const found = { kernel: KERNELS["2.6.38.1"], course: { image: `${folder}/hy345-linux.img` } };
  await expect(chooseImage(found, await resolveOptions({}, folder))).rejects.toMatchObject({
    fix: expect.stringContaining("--image none"),
  });
  expect(await chooseImage(found, await resolveOptions({ image: "none" }, folder))).toBeUndefined();
  expect(await chooseImage(found, await resolveOptions({}, `${folder}/off`))).toBeUndefined();
});
