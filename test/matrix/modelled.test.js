// The grader against the whole matrix, with a model in QEMU's place.
import { testGrader } from "./grading.js";
import { asked, KERNELS } from "./kernels.js";
import { gradeModelled } from "./model/grade.js";

testGrader(asked(KERNELS), gradeModelled);
