// The first stages: choose the kernel, compile the policy, open the source, plan the patch.
import { existsSync } from "node:fs";
import { ensureTools } from "../host/install.ts";
import type { ToolName } from "../host/tools.ts";
import { type CourseFiles, findCourseFiles } from "../kernel/course.ts";
import { DEBIAN_TARBALL, type Selection, selectKernel } from "../kernel/select.ts";
import { checkStudent, type Student } from "../kernel/student.ts";
import { generate } from "../policy/cache.ts";
import type { Generated } from "../policy/compile.ts";
import { loadPolicy, type Policy } from "../policy/policy.ts";
import { type Options, tell } from "./options.ts";

export interface Prepared extends Selection {
  course: CourseFiles;
  policy: Policy;
  generated: Generated;
  student: Student;
}

export const UNPROVEN =
  "The 2.6.38.1 patch is generated and checked, but this project has never built or booted that kernel.";

export async function compiledPolicy({
  policy: name = "stf",
  work,
}: Options): Promise<{ policy: Policy; generated: Generated }> {
  const policy = await loadPolicy(name, work);
  return { policy, generated: await generate(policy.name, policy.source, policy.file, work) };
}

/** Says which kernel the run uses, and why. Bad input is refused here, before anything slow. */
export async function prepare(options: Options): Promise<Prepared> {
  const student = checkStudent({ name: options.name, id: options.id });
  const course = findCourseFiles(process.cwd(), options.course);
  const selection = await selectKernel(options, course);
  tell(options, `Kernel: Linux ${selection.kernel.version} from ${selection.source}, because ${selection.why}.`);
  return { ...selection, course, student, ...(await compiledPolicy(options)) };
}

/** Installs the tools in one go, with the source if that is Debian's, or downloads it if that was asked for. */
export async function provideSource({ source }: Prepared, options: Options, tools: ToolName[]): Promise<void> {
  await ensureTools(source === DEBIAN_TARBALL ? [...tools, "xz", "linux-source-6.1"] : tools);
  if (!existsSync(source)) await (await import("../kernel/kernel-org.ts")).downloadSource(options.work, options.mirror);
}
