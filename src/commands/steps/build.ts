// The first steps of most commands: choose the kernel, compile the policy, build.
import { UserError } from "../../host/errors.ts";
import type { Workspace } from "../../host/workspace.ts";
import type { BuildOrder } from "../../kernel/build/build.ts";
import { checkStudent } from "../../kernel/patch/student.ts";
import { type SourceRequest, selectKernel } from "../../kernel/source/select.ts";
import { generate } from "../../policy/cache.ts";
import { loadPolicy, type Policy } from "../../policy/policy.ts";
import type { Flags } from "../flags.ts";

/** Flags whose names have been looked up and checked. With a profile, they are an order for buildKernel(). */
export interface ChosenKernel extends Omit<BuildOrder, "profile"> {
  policy: Policy;
}

export type CompiledPolicy = Pick<ChosenKernel, "policy" | "generated">;

export async function compiledPolicy(nameOrFile: string | undefined, work: string): Promise<CompiledPolicy> {
  const policy = await loadPolicy(nameOrFile ?? "stf", work);
  return { policy, generated: await generate(policy.name, policy.source, policy.file, work) };
}

/** Says which kernel the run uses, and why. Bad input is refused here, before anything slow. */
export async function chooseKernel(flags: Flags & SourceRequest, work: Workspace): Promise<ChosenKernel> {
  const { name, id, config, calls } = flags;
  const student = checkStudent({ name, id });
  if (flags.asIs && flags.source === undefined)
    throw new UserError("--as-is needs a tree to take as it is", "Give --source the folder of your kernel.");
  const selection = await selectKernel(flags, work);
  work.journal.tell(`Kernel: Linux ${selection.kernel.version} from ${selection.source}, because ${selection.why}.`);
  const asIs = flags.asIs ? { calls } : undefined;
  return { selection, student, config, compiler: flags, asIs, ...(await compiledPolicy(flags.policy, work.folder)) };
}
