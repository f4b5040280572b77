import { parseSamples } from "../../policy/samples.ts";
import type { Job, ScenarioJob } from "../../spec/job.ts";
import { describeStatus } from "../log/guest-record.ts";
import type { Judging } from "../log/job-reader.ts";
import { checkDemo } from "./expected-demos.ts";
import { earlierProbes } from "./expected-earlier.ts";
import { checkExpectation, type Probes, probeExpectations } from "./expected-probes.ts";
import { stressExpectations } from "./expected-stress.ts";

/** Adds what is known of this program beyond the log's own checks. */
export function judgeProgram(job: Exclude<Job, ScenarioJob>, { policy, record, findings, verdict }: Judging): void {
  const [group, name = ""] = job.name.split(/[/ ]/);
  const { status = 0, cut, output } = record;
  const argv = job.kind === "program" && Array.isArray(job.argv) ? job.argv : [];
  const probes = (): Probes => {
    if (job.kind !== "program" || !job.revision) return earlierProbes(policy, argv);
    const samples = parseSamples(argv, policy);
    return samples ? probeExpectations(policy, samples) : {};
  };
  const table = group === "probe" ? probes() : group === "stress" ? stressExpectations(policy, argv) : {};
  const expectations = Object.hasOwn(table, name) ? table[name] : undefined;
  const faultOf = (): string | undefined => {
    if (cut || status !== 0)
      return `it ${cut ? "did not end in time" : describeStatus(status)}: ${output.at(-1) ?? "no output"}`;
    if (group === "demo" && job.kind === "program")
      return checkDemo(name, { policy, job, output, told: verdict.kernel, timed: !job.untimed });
    // All that is asked of the disk's build is that it ends well.
    return expectations || job.name === "disk/build" ? undefined : `stf does not know what ${job.name} should print`;
  };
  const fault = faultOf();
  if (fault || group !== "probe") findings.judge("output", fault);
  for (const [line, check, claim, ...wanted] of expectations ?? []) {
    // A probe's ranges are all times, which show nothing in real time.
    const judged = job.untimed && group === "probe" ? wanted.filter((want) => typeof want === "number") : wanted;
    if (judged.length === 0 && wanted.length > 0) verdict.notes.push(`in real time it is not checked that ${claim}`);
    else findings.judge(check, checkExpectation([line, check, claim, ...judged], output));
  }
}
