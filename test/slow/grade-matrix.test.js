// The grader against a sample of the booted matrix. "npm run test:matrix" grades it all; see test/matrix/README.md.
import { beforeAll } from "vitest";
import { gradeBooted, matrixBzImage } from "../matrix/booted.js";
import { testGrader } from "../matrix/grading.js";
import { asked, sample } from "../matrix/kernels.js";
import { stamped } from "../matrix/switches.js";

let bzImage;
beforeAll(async () => {
  bzImage = await matrixBzImage();
});

testGrader(asked(sample()), (policy, kernels) =>
  gradeBooted(({ switches }) => stamped(bzImage, switches), policy, kernels),
);
