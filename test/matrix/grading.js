// The tests that both the booted and the modelled matrix get.
import { afterAll, expect, test } from "vitest";
import { byPolicy } from "./kernels.js";
import { misjudged, summary } from "./summary.js";

/** One test for each policy, and then the summary. `grade` takes a policy and its kernels, and gives their results. */
export function testGrader(kernels, grade) {
  const results = [];
  let ms = 0;

  test.each(byPolicy(kernels))(
    "%s: no right kernel loses a requirement, and no wrong one passes",
    async (policy, own) => {
      const began = Date.now();
      const graded = await grade(policy, own);
      ms += Date.now() - began;
      results.push(...graded);
      expect(misjudged(graded)).toEqual([]);
    },
  );

  afterAll(() => {
    process.stdout.write(`\n${summary(results, ms / 1000)}\n`);
  });
}
