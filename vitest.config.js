import { defineConfig } from "vitest/config";

const MINUTE = 60_000;
/** These need the disk's and the debug kernel, which test/support/setup.js builds meanwhile. */
const LAST = ["test/booted/image.test.js", "test/booted/stress.test.js"];

// One file at a time: they share the kernels that they build.
const booted = (name, groupOrder, include, exclude = []) => ({
  test: {
    name,
    include,
    exclude,
    testTimeout: 20 * MINUTE,
    hookTimeout: 20 * MINUTE,
    fileParallelism: false,
    sequence: { groupOrder },
  },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/setup.js",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/booted/**"],
          testTimeout: 2 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      booted("booted", 1, ["test/booted/*.test.js"], LAST),
      booted("booted-disk", 2, [LAST[0]]),
      booted("booted-debug", 3, [LAST[1]]),
    ],
  },
});
