// Single faults planted in the solutions. An edit is [file in the kernel tree, from, to], and is
// made after base and the solution are applied. `line` is text on the line that crashes or hangs.

const POLICY = "kernel/sched/stf.c";
const SETTER = "kernel/set_task_params.c";
const GETTER = "kernel/get_task_params.c";

export const FAULTS = {
  "guard-starves": {
    solution: "walk",
    edits: [
      [
        POLICY,
        "\tif (!best)\n\t\treturn next;",
        "\tif (!best) {\n\t\tnext->sched_class->put_prev_task(rq, next);\n\t\treturn pick_next_task_idle(rq);\n\t}",
      ],
    ],
    symptom:
      "While the tasks with parameters sleep, the CPU idles for them and the guard is skipped, so ordinary tasks starve however small T is.",
  },
  "guard-removed": {
    solution: "above-rt",
    edits: [[POLICY, "if (!p || (stf_rq.pause && stf_others_wait(rq)))", "if (!p)"]],
    symptom:
      "Ordinary tasks starve while a task with parameters spins, which the handout allows only if the parameters are chosen to avoid it.",
  },
  "seconds-as-milliseconds": {
    solution: "tick",
    edits: [[POLICY, "(u64)deadline * HZ", "msecs_to_jiffies(deadline)"]],
    symptom: "D is read as milliseconds, so a valid (5 s, 4000 ms) task is killed at once, long before its deadline.",
  },
  "runtime-as-seconds": {
    solution: "turns",
    edits: [[POLICY, "p->estimated_runtime * USEC_PER_MSEC", "p->estimated_runtime * USEC_PER_SEC"]],
    symptom:
      "T is read as seconds, so a task that has used its runtime lives until its deadline, and T outweighs D in S.",
  },
  "nanoseconds-in-int": {
    solution: "walk",
    edits: [[POLICY, "s64 used =", "int used ="]],
    symptom:
      "The consumed time wraps at 2.147 s, so R jumps back up and a task with a longer T is not killed when it has used it.",
  },
  "pick-ignored": {
    solution: "walk",
    edits: [
      [
        POLICY,
        "\tif (best != next) {\n\t\t/* Hand CFS its choice back, and take ours out of its tree. */\n\t\tnext->sched_class->put_prev_task(rq, next);\n\t\tset_next_task(rq, best);\n\t}\n\treturn best;",
        "\tset_tsk_need_resched(best);\n\treturn next;",
      ],
    ],
    symptom:
      "The task with the least S is chosen and logged, but CFS never hears of it, so the schedule stays that of CFS.",
  },
  "pick-corrupts-cfs": {
    solution: "walk",
    edits: [[POLICY, "\t\tnext->sched_class->put_prev_task(rq, next);\n\t\tset_next_task(rq, best);\n", ""]],
    symptom:
      "The chosen task runs while CFS believes that its own choice does, which corrupts the run queue and the consumed times.",
  },
  "getter-writes-through": {
    solution: "above-rt",
    edits: [[GETTER, "\tif (copy_to_user(params, &mine, sizeof(mine)))\n\t\treturn -EINVAL;", "\t*params = mine;"]],
    symptom:
      "The getter writes straight through the user's pointer, so a bad pointer causes an oops instead of EINVAL.",
  },
  "getter-returns-junk": {
    solution: "turns",
    edits: [[GETTER, "\treturn 0;", "\treturn (long)params;"]],
    symptom: "A successful getter returns a leftover value instead of 0, as one with no return statement does.",
  },
  "getter-fills-junk": {
    solution: "walk",
    edits: [[GETTER, "copy_to_user(params, &mine,", "copy_to_user(params, current,"]],
    symptom: "The getter copies the wrong bytes, so the caller does not get back the D and T that it declared.",
  },
  "charges-wall-time": {
    solution: "tick",
    edits: [[POLICY, "\t\tif (p == current)\n\t\t\tp->stf_used +=", "\t\tp->stf_used +="]],
    symptom: "R shrinks while a task waits or sleeps, so the task is killed before it has had T on the CPU.",
  },
  "largest-slack": {
    solution: "above-rt",
    edits: [[POLICY, "stf_slack(a) < stf_slack(b)", "stf_slack(a) > stf_slack(b)"]],
    symptom: "The task with the largest S runs instead of the one with the smallest.",
  },
  "never-preempts": {
    solution: "turns",
    edits: [
      [
        POLICY,
        "\t\tif (!winner || margin(p) < margin(winner))",
        "\t\tif (p->pid == announced)\n\t\t\treturn p;\n\t\tif (!winner || margin(p) < margin(winner))",
      ],
    ],
    symptom: "The chosen task keeps its place until it sleeps or ends, even when a task with a smaller S is ready.",
  },
  "no-deadline-kill": {
    solution: "walk",
    edits: [[POLICY, '\t\telse if (now > p->stf_due)\n\t\t\tstf_kill(p, "missed its deadline");\n', ""]],
    symptom: "A task whose deadline has passed is not terminated.",
  },
  "no-runtime-kill": {
    solution: "turns",
    edits: [[POLICY, "time_remaining(p) <= 0 || ktime_get_ns()", "ktime_get_ns()"]],
    symptom: "A task whose R is no longer positive is not terminated until its deadline.",
  },
  "accepts-runtime-over-deadline": {
    solution: "above-rt",
    edits: [[SETTER, "\tif (estimated_runtime > deadline * 1000LL)\n\t\treturn -EINVAL;\n", ""]],
    symptom: "The setter accepts a runtime that is longer than the deadline instead of refusing it with EINVAL.",
  },
  "null-on-second-task": {
    solution: "above-rt",
    edits: [
      [
        POLICY,
        "\tlist_add_tail(&p->stf_node, &stf_rq.queue);",
        "\tstruct task_struct *ahead = NULL;\n\n\tif (stf_rq.nr_running)\n\t\tstf_rq.last = READ_ONCE(ahead->pid);\n\tlist_add_tail(&p->stf_node, &stf_rq.queue);",
      ],
    ],
    line: "READ_ONCE(ahead->pid)",
    symptom: "The kernel dereferences NULL when a second task joins the queue, so it cannot schedule several tasks.",
  },
  "deadlock-on-kill": {
    solution: "tick",
    edits: [
      [
        POLICY,
        "\tsend_sig(SIGKILL, p, 1);",
        "\tsend_sig(SIGKILL, p, 1);\n\twhile (!READ_ONCE(p->exit_state)) cpu_relax();",
      ],
    ],
    line: "while (!READ_ONCE(p->exit_state))",
    symptom:
      "The tick waits with interrupts off for the killed task to exit, so the machine hangs instead of terminating it.",
  },
};

// Same shape as a fault, but a reading of the handout that a student could argue for.
export const VARIANTS = {
  "deadline-as-time-left": {
    solution: "above-rt",
    edits: [
      [
        POLICY,
        "\treturn stf_slack(a) < stf_slack(b);",
        "\treturn (s64)a->stf_due - stf_remaining(a) < (s64)b->stf_due - stf_remaining(b);",
      ],
    ],
    symptom:
      "D is the time left to the deadline. The handout's example gets the same schedule, but its S of 25 for the first task would be 20.",
  },
};
