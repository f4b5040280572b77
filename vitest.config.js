import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

// The two halves of the slow tests run side by side. Files that build a student's tree or 6.12 must share a half, since
// some of them read the log of the last build.
const SECOND_HALF = [
  "test/slow/{as-is,grade-matrix,grade-students,grade-steward,linux-6.12,several-cpus,years,stress}.test.js",
];

// One file at a time: they share the kernels that they build.
const booting = (name, groupOrder, files) => ({
  test: {
    name,
    ...files,
    testTimeout: 30 * MINUTE,
    hookTimeout: 30 * MINUTE,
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
          // By default one core is left free, and that is half of a small machine.
          maxWorkers: "100%",
          include: ["test/**/*.test.js"],
          exclude: ["test/booted/**", "test/slow/**"],
          testTimeout: 2 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      booting("booted", 1, { include: ["test/booted/*.test.js"] }),
      booting("slow-1", 2, { include: ["test/slow/*.test.js"], exclude: SECOND_HALF }),
      booting("slow-2", 3, { include: SECOND_HALF }),
    ],
  },
});
