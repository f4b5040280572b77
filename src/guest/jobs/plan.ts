// Jobs as the bytes that the guest's runner reads: the structs of src/spec/abi.ts, little-endian.
import {
  JobKind,
  type PlanCall,
  type PlanHeader,
  type PlanJob,
  type PlanProgram,
  type PlanScenario,
  type PlanStep,
  type PlanTask,
  StepKind,
} from "../../spec/abi.ts";
import type { Calls, Job, ProgramJob, ScenarioJob } from "../../spec/job.ts";
import { type Args, INT_MAX, timesOf } from "../../spec/parameters.ts";
import { type Step, spinnersOf } from "../../spec/scenario/scenario.ts";

const STEP_KINDS = { spin: StepKind.Spin, sleep: StepKind.Sleep, exit: StepKind.Exit };

export function encodePlan(jobs: Job[], calls: Calls, useDisk: boolean): Buffer {
  const header = words<PlanHeader>({
    setCall: calls.set,
    getCall: calls.get,
    entryPolicy: calls.entry?.policy ?? 0,
    entryPriority: calls.entry?.priority ?? 0,
    useDisk: Number(useDisk),
    jobs: jobs.length,
  });
  return Buffer.concat([header, ...jobs.flatMap(encodeJob)]);
}

/** Room in the guest's record: the model's stretches and the background's, with a wide margin. */
export function maxRuns({ slices, scenario, limitMs }: ScenarioJob): number {
  return 20_000 + 2 * slices + (scenario.background > 0 ? Math.ceil(limitMs / 2) * (scenario.cpus ?? 1) : 0);
}

function encodeJob(job: Job): Buffer[] {
  if (job.kind === "init-call") {
    const body = words<PlanCall>({ args: fourOf(job.args) });
    return [words<PlanJob>({ kind: JobKind.InitCall, size: body.length }), body];
  }
  const body = job.kind === "scenario" ? encodeScenario(job) : encodeProgram(job);
  const kind = job.kind === "scenario" ? JobKind.Scenario : job.interactive ? JobKind.Shell : JobKind.Program;
  return [words<PlanJob>({ kind, size: body.length }), body];
}

function encodeScenario(job: ScenarioJob): Buffer {
  const { tasks, quantumMs, reserveMs, durationMs = 0, parameters } = job.scenario;
  const { limitMs } = job;
  let stepCount = 0;
  return Buffer.concat([
    words<PlanScenario>({
      tasks: tasks.length,
      background: spinnersOf(job.scenario),
      backgroundFromMs: job.backgroundFromMs ?? 0,
      quantumMs,
      reserveMs,
      limitMs,
      durationMs,
      survivors: job.survivors ?? 0,
      mayLeave: Number(job.mayLeave ?? false),
      callAsOrdinary: Number(job.callAsOrdinary ?? false),
      maxRuns: maxRuns(job),
    }),
    ...tasks.map(({ name, startMs, args, steps }, index) => {
      const { deadlineMs = INT_MAX, runtimeMs = INT_MAX } = timesOf(parameters, args);
      const [timeMs, cpuMs] = job.limits?.[index] ?? [deadlineMs, runtimeMs];
      stepCount += steps.length;
      return words<PlanTask>({
        name: processName(name),
        startMs,
        spentMs: job.spentMs?.[index] ?? 0,
        args: fourOf(args),
        timeLimitMs: Math.min(timeMs, INT_MAX),
        cpuLimitMs: Math.min(cpuMs, INT_MAX),
        firstStep: stepCount - steps.length,
        steps: steps.length,
      });
    }),
    ...tasks.flatMap(({ steps }) => steps.map(encodeStep)),
  ]);
}

function encodeStep(step: Step): Buffer {
  return words<PlanStep>({ kind: STEP_KINDS[step.kind], ms: step.kind === "exit" ? 0 : step.ms });
}

function encodeProgram({ uid, limitMs, quiet, paced, argv }: ProgramJob): Buffer {
  const args = Buffer.from(argv.map((arg) => `${arg}\0`).join(""));
  const head = words<PlanProgram>({
    uid,
    limitMs,
    log: Number(!quiet),
    paced: Number(paced ?? false),
    args: argv.length,
  });
  return Buffer.concat([head, args, Buffer.alloc(-args.length & 3)]);
}

function fourOf([a = 0, b = 0, c = 0, d = 0]: Args): PlanTask["args"] {
  return [a, b, c, d];
}

/** As many whole characters as fit in 15 bytes. */
function processName(name: string): PlanTask["name"] {
  const bytes = new Uint8Array(16);
  new TextEncoder().encodeInto(name, bytes.subarray(0, 15));
  return [...new Int32Array(bytes.buffer)] as PlanTask["name"];
}

/** The fields must be written in the struct's order. */
function words<Struct extends object>(struct: Struct): Buffer {
  return Buffer.from(Int32Array.from(Object.values(struct).flat() as number[]).buffer);
}
