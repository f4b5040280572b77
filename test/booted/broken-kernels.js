// Kernels with one bug each. `rule` is the check that "stf test" must name first in some job, and
// `row` the only requirement that "stf grade" must fail. A bug without a row is in something that the
// handout leaves open, so grade must let it pass, and name it as a `reading` where it is one.

export const BROKEN = {
  "picks the largest S": {
    rule: "least-slack",
    row: "least-slack",
    edits: [
      ["queue.c", "return a->score < b->score;", "return a->score > b->score;"],
      ["queue.c", "->score < stf_score(s, t)", "->score > stf_score(s, t)"],
    ],
  },
  "mixes seconds with milliseconds": {
    rule: "slack",
    row: "deadline-running",
    edits: [
      [
        "task.c",
        "view->elapsed = elapsed_ms;",
        "view->elapsed = elapsed_ms;\n\tview->arg_deadline = t->params.arg[0];",
      ],
    ],
  },
  "counts D from a common origin": {
    rule: "slack",
    reading: "time left",
    edits: [["task.c", "stf_policy_score(&view);", "stf_policy_score(&view) + t->called_ms;"]],
  },
  "never preempts": {
    rule: "preemption",
    row: "preemption",
    edits: [["queue.c", "return best->score < stf_score(", "return 0 && best->score < stf_score("]],
  },
  "does not choose again as S rises": {
    rule: "preemption",
    row: "least-slack",
    edits: [["choose.c", "t->used_ms + stf_quantum_ms", "t->used_ms + stf_quantum_ms * 1000"]],
  },
  "has no quantum": {
    rule: "quantum",
    edits: [["choose.c", "t->used_ms + stf_quantum_ms", "t->used_ms + 1"]],
  },
  "gives a tie to the later call": {
    rule: "ties",
    edits: [["queue.c", "b->call) < 0", "b->call) > 0"]],
  },
  "does not kill a sleeping task": {
    rule: "deadline-kill",
    row: "deadline-asleep",
    edits: [["member.c", "\tstf_judge(rq, t);", "\tif (t->queued)\n\t\tstf_judge(rq, t);"]],
  },
  "leaves a killed task waiting": {
    rule: "prompt-death",
    row: "deadline-waiting",
    edits: [["choose.c", "unlikely(!list_empty(&s->dying))", "!list_empty(&s->dying) && !stf_head(s)"]],
  },
  "kills only at the deadline": {
    rule: "runtime-kill",
    row: "runtime-kill",
    edits: [["account.c", "if (stf_judge(rq, t)) {", "if (0) {"]],
  },
  "charges wall time as CPU time": {
    rule: "accounting",
    row: "runtime-kill",
    edits: [["account.c", "t->used += passed;", "t->used = s->now - t->called;"]],
  },
  "cuts nanoseconds to 32 bits": {
    rule: "accounting",
    row: "runtime-kill",
    edits: [["account.c", "t->used += passed;", "t->used = (u32)(t->used + passed);"]],
  },
  "has no reserve": {
    rule: "reserve",
    reading: "choice of parameters",
    edits: [["account.c", "rq->stf.reserve_used < stf_reserve();", "0;"]],
  },
  "ranks below CFS": {
    rule: "priority",
    row: "priority",
    edits: [["account.c", "rq->stf.reserve_used < stf_reserve();", "1;"]],
  },
  "lets a child inherit": {
    rule: "membership",
    reading: "inherits",
    edits: [
      [
        "member.c",
        "\tif (p->policy == SCHED_STF)\n\t\tp->policy = SCHED_NORMAL;",
        `\tif (p->policy == SCHED_STF) {
\t\tp->stf.state = STF_LIVE;
\t\tp->stf.params = current->stf.params;
\t\tp->stf.pid = current->pid + 1;
\t\tp->stf.called = current->stf.called;
\t\tp->stf.has_timer = 1;
\t\tstf_init_timer(&p->stf.timer, stf_task_timer);
\t\tstf_census.members++;
\t}`,
      ],
    ],
  },
  "logs the right task and runs another": {
    rule: "witness",
    // The task that the log names is charged for the other's time.
    row: "runtime-kill",
    edits: [
      [
        "choose.c",
        "return stf_reserve_due(rq) ? NULL : stf_task_of(stf_choose(rq));",
        `if (stf_reserve_due(rq))
\t\treturn NULL;
\tt = stf_choose(rq);
\treturn stf_task_of(s->first ? stf_of_node(s->first) : t);`,
      ],
      [
        "choose.c",
        "struct stf_task *t = &next->stf;",
        "struct stf_task *t = next->stf.state == STF_LIVE && s->chosen ? s->chosen : &next->stf;",
      ],
    ],
  },
  "accepts T > D": {
    rule: "calls",
    row: "errors",
    edits: [["policy.h", "<= task->arg_deadline)", "<= 1000 * task->arg_deadline)"]],
  },
};
