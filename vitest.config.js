import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

// One file at a time: they share the kernels that they build.
const booting = (name, groupOrder) => ({
  test: {
    name,
    include: [`test/${name}/*.test.js`],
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
          exclude: ["test/booted/**", "test/slow/**"],
          testTimeout: 2 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      booting("booted", 1),
      booting("slow", 2),
    ],
  },
});
