// A kernel thread that ranks the tasks every 20 ms and hands them SCHED_FIFO priorities.
// It goes on top of base, whose two system call files it replaces.
// One build serves every policy and fault: stamp() gives the bytes that choose them.

export const files = {
  "kernel/steward.h": "steward.h",
  "kernel/steward.c": "steward.c",
  "kernel/steward_rules.c": "steward_rules.c",
  "kernel/set_task_params.c": "set_task_params.c",
  "kernel/get_task_params.c": "get_task_params.c",
};

export const edits = [
  {
    file: "kernel/Makefile",
    anchor: "obj-y += locking/",
    place: "before",
    text: "obj-y += steward.o steward_rules.o",
    why: "builds the thread and the policies",
  },
  {
    file: "kernel/sched/core.c",
    anchor: "p->se.vruntime = 0;",
    within: "static void __sched_fork(",
    place: "after",
    text: "\tp->stf_state = 0;\n\tp->stf_due = 0;",
    why: "a child is an ordinary task that has not waited yet",
  },
  {
    file: "arch/x86/entry/common.c",
    anchor: "if (likely(unr < IA32_NR_syscalls)) {",
    place: "instead",
    text: [
      "\tif (unr == 453) {",
      "\t\textern long get_scheduling_score(void);",
      "",
      "\t\tregs->ax = get_scheduling_score();",
      "\t} else if (likely(unr < IA32_NR_syscalls)) {",
    ].join("\n"),
    why: "adds the third call without a row in the table, which would change a widely included header",
  },
];

/** In the order of enum steward_policy. */
export const policies = ["stf", "rm", "llf", "ltf", "two-deadlines", "groups"];

const WITH_RUNTIME = policies.filter((policy) => policy !== "groups");

/** In the order of enum steward_fault, from 1. */
export const faults = {
  "upside-down": {
    symptom: "A lower SCHED_FIFO number is taken for a higher priority, so the worst task runs.",
    policies,
  },
  "never-demoted": {
    symptom: "Priorities are raised but never lowered, so a better newcomer does not preempt the running task.",
    policies,
  },
  "stale-score": {
    symptom: "A score is worked out once, at the call, so a task keeps the CPU after another has become better.",
    policies: ["stf", "llf", "ltf", "two-deadlines"],
  },
  "compare-overflow": {
    symptom: "A difference of nanoseconds is returned as an int, so scores 3 or 4 s apart compare the wrong way.",
    policies: ["stf", "rm", "llf"],
  },
  "divide-first": {
    symptom: "The score is divided before it is scaled, so tasks with different scores tie and the earlier one runs.",
    policies: ["ltf", "two-deadlines"],
  },
  "sleeper-charged": {
    symptom: "Each round is charged to the best task, even asleep: it is ended early, and the one that ran lives long.",
    policies: WITH_RUNTIME,
  },
  "clock-from-fork": {
    symptom: "Deadlines count from the process's start, so they come early for a task that calls late.",
    policies: WITH_RUNTIME,
  },
  "only-winner-judged": {
    symptom: "Only the best task is checked, so a waiting task outlives its deadline until its turn comes.",
    policies: ["stf", "rm"],
  },
  "killed-at-d2": {
    symptom: "A task is ended at its second deadline, where it should only lose its value.",
    policies: ["two-deadlines"],
  },
  "lift-kept": {
    symptom: "A starving ordinary task is lifted and never put back, so an ordinary spinner shuts the members out.",
    policies,
  },
  "groups-flat": {
    symptom: "All tasks are counted in one group, so each task gets an equal share, whatever its group's size.",
    policies: ["groups"],
  },
  "newcomer-from-zero": {
    symptom: "A newcomer's account starts at zero, so it has the CPU to itself until it has caught up.",
    policies: ["groups"],
  },
};

/** What to write into the bzImage, over the setup header's hardware_subarch_data. With no fault, the kernel is right. */
export function stamp(policy, fault) {
  if (!policies.includes(policy)) throw new Error(`steward has no policy "${policy}"`);
  if (fault && !faults[fault]?.policies.includes(policy)) throw new Error(`"${fault}" is no fault of ${policy}`);
  return { offset: 0x240, bytes: [policies.indexOf(policy), Object.keys(faults).indexOf(fault) + 1] };
}
