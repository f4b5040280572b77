// What a user's program gets in place of an edited unistd.h: the policy's struct, wrappers and numbers.
import { fillTemplate } from "../../host/package.ts";
import { callNames, type Description } from "../../policy/description.ts";
import { paramsMembers } from "../../policy/emit/calls.ts";
import { type Calls, numbersOf } from "../../spec/job.ts";

/** The program calls the numbers in `used`, and the kernel has those in `kernel`. */
export function supportFiles(policy: Description, used: Calls, kernel: Calls): Map<string, Buffer> {
  const names = callNames(policy);
  const [theirs, ours] = [numbersOf(used, policy.calls.results), numbersOf(kernel, policy.calls.results)];
  const each = (text: (name: string, at: number) => string): string => names.map(text).join("\n");
  const takes = [policy.parameters.map(({ type, field }) => [`${type} `, field]), [["void *", "params"]]];
  const wrapper = (name: string, at: number): string => {
    const own = takes[at] ?? [];
    return fillTemplate("user/wrapper.c", {
      name,
      parameters: own.map((words) => words.join("")).join(", ") || "void",
      arguments: [ours[at], ...own.map(([, word]) => word)].join(", "),
    });
  };
  const prelude = fillTemplate("user/prelude.h", {
    putAside: each((name) => `#define ${name} stf_disks_${name}`),
    takeBack: each((name) => `#undef ${name}\n#undef __NR_${name}`),
    members: paramsMembers(policy.parameters),
    numbers: each((name, at) => `#define __NR_${name} ${theirs[at]}`),
  });
  const support = fillTemplate("user/support.c", {
    used: theirs.join(", "),
    kernels: ours.join(", "),
    count: String(names.length),
    wrappers: each(wrapper),
  });
  return new Map([
    ["stf-prelude.h", Buffer.from(prelude)],
    ["stf-support.c", Buffer.from(support)],
  ]);
}
