// The first steps of most commands: choose the kernel, compile the policy, build.
import { UserError } from "../../host/errors.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { BuildOrder } from "../../kernel/build/build.ts";
import { checkStudent } from "../../kernel/patch/student.ts";
import { selectKernel } from "../../kernel/source/select.ts";
import { generate } from "../../policy/cache.ts";
import type { Generated } from "../../policy/compile/compile.ts";
import { loadPolicy, type Policy } from "../../policy/policy.ts";
import type { BuildRequest } from "../requests.ts";

/** A request whose names have been looked up and checked. With a profile, it is an order for buildKernel(). */
export interface ChosenKernel extends Omit<BuildOrder, "profile"> {
  policy: Policy;
}

export async function compiledPolicy(
  nameOrFile: string,
  work: string,
): Promise<{ policy: Policy; generated: Generated }> {
  const policy = await loadPolicy(nameOrFile, work);
  return { policy, generated: await generate(policy.name, policy.source, policy.file, work) };
}

/** Says which kernel the run uses, and why. Bad input is refused here, before anything slow. */
export async function chooseKernel(request: BuildRequest, work: Workspace): Promise<ChosenKernel> {
  const student = checkStudent(request.student);
  if (request.asIs && request.source.source === undefined)
    throw new UserError("--as-is needs a tree to take as it is", "Give --source the folder of your kernel.");
  const selection = await selectKernel(request.source, work);
  work.journal.tell(`Kernel: Linux ${selection.kernel.version} from ${selection.source}, because ${selection.why}.`);
  const { config, compiler, asIs } = request;
  return { selection, student, config, compiler, asIs, ...(await compiledPolicy(request.policy, work.folder)) };
}
