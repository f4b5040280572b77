// What host, kernel and guest must agree on. src/policy/compile/abi.ts compiles this file to C:
// numbers become macros, enums stay enums, interfaces become structs of `int`.

/** The value of `task_struct.policy`, and of `sched_getscheduler`, for a task that has joined. */
export const SCHED_STF = 7;
export const STF_QUANTUM_MS = 10;
export const STF_MAX_QUANTUM_MS = 60000;
export const STF_RESERVE_MS = 5;
export const STF_MAX_RESERVE_MS = 90;
/** The reserve is renewed at each multiple of this on CLOCK_MONOTONIC. */
export const STF_PERIOD_MS = 100;
/** How many arguments the call that joins may take. */
export const STF_MAX_PARAMS = 4;

/** What a line of dmesg tells of a task. */
export enum StfEvent {
  Joins = 0,
  Wakes = 1,
  Arrives = 2,
  Sleeps = 3,
  Boosted = 4,
  Chosen = 5,
  Preempts = 6,
  Keeps = 7,
  Resumes = 8,
  WaitsForOrdinary = 9,
  WaitsForUrgent = 10,
  Exits = 11,
  Leaves = 12,
  Reranked = 13,
  Departs = 14,
  /** The policy ends it. Its first end has this number, and the others follow. */
  Ends = 15,
}

/** The words of each StfEvent but the ends, in its order. The kernel prints them and the parser reads them. */
export const STF_EVENT_WORDS = [
  "joins",
  "wakes",
  "arrives from another CPU",
  "sleeps",
  "is boosted to real time",
  "is chosen",
  "preempts",
  "keeps the CPU",
  "resumes",
  "waits while ordinary tasks use their reserve",
  "waits for a real-time or dying task",
  "exits",
  "leaves the policy",
  "has run on, and waits with a new S",
  "goes to another CPU",
];

/** The guest runner's plan is a PlanHeader, then jobs: each a PlanJob and `size` bytes more. */
export interface PlanHeader {
  setCall: number;
  getCall: number;
  /** What a task gives sched_setscheduler once its call has succeeded. With policy 0 it makes no such call. */
  entryPolicy: number;
  entryPriority: number;
  /** 1: mount the first disk and run the jobs inside it. */
  useDisk: number;
  jobs: number;
}

export enum JobKind {
  /** A PlanScenario, its PlanTasks, then all their PlanSteps. */
  Scenario = 0,
  /** A PlanProgram, then its arguments, each ended by a zero byte. */
  Program = 1,
  /** As Program, with the serial console as its terminal. */
  Shell = 2,
  /** A PlanCall, with which init itself tries to join. */
  InitCall = 3,
}

export interface PlanJob {
  kind: number;
  size: number;
}

export interface PlanCall {
  args: [number, number, number, number];
}

export interface PlanScenario {
  tasks: number;
  background: number;
  /** When the ordinary tasks begin to spin. */
  backgroundFromMs: number;
  quantumMs: number;
  reserveMs: number;
  /** Tasks still alive at this time are killed by the runner and reported as survivors. */
  limitMs: number;
  /** When the scenario is over, whoever is alive; 0 if it has no such time. */
  durationMs: number;
  /** It is over, too, as soon as only this many tasks are left. */
  survivors: number;
  /** 1: the policy may make a task ordinary, and the task then exits with LEFT_STATUS. */
  mayLeave: number;
  /** 1: a task stops being real-time before its call, as a student's kernel expects. */
  callAsOrdinary: number;
  /** How many stretches of CPU time the record has room for. */
  maxRuns: number;
}

export interface PlanTask {
  /** The process name: 15 bytes and a zero. */
  name: [number, number, number, number];
  startMs: number;
  /** CPU time that it uses as an ordinary task, before its start. */
  spentMs: number;
  args: [number, number, number, number];
  /** The time since the call, and the CPU time, at which the policy ends it whatever it does; else INT_MAX. */
  timeLimitMs: number;
  cpuLimitMs: number;
  firstStep: number;
  steps: number;
}

export const LEFT_STATUS = 4;

export enum StepKind {
  Spin = 0,
  Sleep = 1,
  Exit = 2,
}

export interface PlanStep {
  kind: number;
  ms: number;
}

export interface PlanProgram {
  uid: number;
  limitMs: number;
  /** The kernel's log level while the program runs: see sched_stf_log. */
  log: number;
  /** 1: keep the CPU busy, so that virtual time does not race past the disk's time-outs. */
  paced: number;
  args: number;
}

/** The guest writes its record to this I/O port, and ends QEMU through the other. */
export const RECORD_PORT = 0xe9;
export const EXIT_PORT = 0xf4;
/** In real time, the runner tells this often that the guest is running. */
export const HEARTBEAT_MS = 500;
/** A byte that may come anywhere in the record. It says only that the guest's time goes on. */
export const PULSE_BYTE = 0x16;
