// Grades kernels of the matrix as an assistant would: a folder of bzImages for each policy.
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { studentKernel } from "../students/tree.js";
import { stf, tempFolder } from "../support/cli.js";

export async function matrixBzImage() {
  return readFileSync(await studentKernel("../matrix/kernel"));
}

/** The results of `kernels`, which all have this policy. `bytesOf` gives each one's bzImage. */
export async function gradeBooted(bytesOf, policy, kernels) {
  const files = kernels.map((kernel) => [`${kernel.name}/bzImage`, bytesOf(kernel)]);
  const { stdout, stderr } = await stf(["grade", tempFolder(Object.fromEntries(files)), "--policy", policy, "--json"]);
  const grades = JSON.parse(stdout || "{}").kernels;
  if (!grades) throw new Error(`stf grade gave no grades:\n${stdout}\n${stderr}`);
  return kernels.map((kernel) => {
    const grade = grades.find(({ file }) => [basename(file), basename(dirname(file))].includes(kernel.name));
    if (!grade) throw new Error(`${kernel.name} has no grade`);
    return { kernel, requirements: grade.requirements };
  });
}
