import { expect, test } from "vitest";
import { invocationOf } from "../../src/commands/invocation.ts";
import { chooseImage } from "../../src/commands/steps/guest.ts";
import { tempFolder } from "../support/cli.js";
import { OLD, workspace } from "../support/workspace.js";

const resolveOptions = async (typed, folder) => (await invocationOf([], typed, undefined, folder)).flags;
const imageOf = async (found, typed, folder) =>
  chooseImage(found, (await resolveOptions(typed, folder)).image, workspace(folder));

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
  const found = { kernel: OLD, course: { image: `${folder}/hy345-linux.img` } };
  await expect(imageOf(found, {}, folder)).rejects.toMatchObject({
    fix: expect.stringContaining("--image none"),
  });
  expect(await imageOf(found, { image: "none" }, folder)).toBeUndefined();
  expect(await imageOf(found, {}, `${folder}/off`)).toBeUndefined();
});
