// The edits that Linux 6.1 and 6.12 have in common. Each kernel's description adds its own.
import type { Edit } from "../src/kernel/patch/edit.ts";

/** Every policy uses the same entries, so that a new one does not rebuild the kernel. */
const results = ["stf_result1", "stf_result2", "stf_result3", "stf_result4"];
const entries = ["set_task_params", "get_task_params", ...results];

export const core = "kernel/sched/core.c";

interface Places {
  /** The last line of the system call table, and the number after it. */
  lastCall: string;
  firstFree: number;
  /** The file that has sched_setscheduler(). */
  setScheduler: string;
}

export function commonEdits({ lastCall, firstFree, setScheduler }: Places): Edit[] {
  return [
    {
      file: "arch/x86/entry/syscalls/syscall_32.tbl",
      anchor: lastCall,
      place: "after",
      text: entries.map((name, at) => `${firstFree + at}\ti386\t${name}\t\tsys_${name}`).join("\n"),
      why: "numbers the policy's system calls",
    },
    {
      file: "kernel/sys_ni.c",
      anchor: "COND_SYSCALL(io_setup);",
      place: "before",
      text: results.map((name) => `COND_SYSCALL(${name});`).join("\n"),
      why: "answers ENOSYS to the calls that the policy does not declare",
    },
    {
      file: "include/linux/sched.h",
      anchor: "struct task_struct {",
      place: "before",
      text: "#include <linux/sched_stf_global.h>\n",
      was: "#include <linux/sched_stf.h>",
      why: "declares the policy's state and hooks",
    },
    {
      file: "include/linux/sched.h",
      anchor: "struct sched_dl_entity dl;",
      place: "after",
      text: "\tstruct stf_task\t\t\tstf;\n\tstruct stf_global_task\t\tstf_global;",
      was: "struct stf_task stf;",
      why: "gives each task its parameters and accounts",
    },
    {
      file: "include/asm-generic/vmlinux.lds.h",
      anchor: "*(__rt_sched_class) \\",
      place: "after",
      text: "\t*(__stf_sched_class)\t\t\t\\",
      why: "ranks the class between real time and ordinary tasks",
    },
    {
      file: "kernel/sched/Makefile",
      anchor: "obj-y += fair.o",
      place: "after",
      text: "obj-y += stf.o",
      why: "builds the class alone, so that a new policy recompiles one file",
    },
    {
      file: "kernel/sched/sched.h",
      anchor: "struct dl_rq dl;",
      place: "after",
      text: "\tstruct stf_rq\t\tstf;",
      why: "gives each CPU its queue",
    },
    {
      file: "kernel/sched/sched.h",
      anchor: "extern const struct sched_class rt_sched_class;",
      place: "after",
      text: "extern const struct sched_class stf_sched_class;",
      why: "declares the class",
    },
    {
      file: core,
      anchor: "init_dl_rq(&rq->dl);",
      place: "after",
      text: "\t\tstf_global_init_rq(rq);",
      was: "stf_init_rq(rq);",
      why: "sets up each CPU's queue",
    },
    {
      file: core,
      anchor: "INIT_LIST_HEAD(&p->rt.run_list);",
      place: "before",
      text: "\tstf_global_fork(p);\n",
      was: "stf_fork(p);",
      why: "makes children and new threads ordinary",
    },
    {
      file: core,
      anchor: "if (p->sched_class == rq->curr->sched_class)",
      place: "before",
      text: "\tif (unlikely(rq->stf.active) && p->sched_class == &fair_sched_class)\n\t\tstf_global_ordinary_woke(rq);\n",
      was: "if (unlikely(rq->stf.active) && p->sched_class == &fair_sched_class)\nstf_ordinary_woke(rq);",
      why: "lets a waking ordinary task use the reserve at once",
    },
    {
      file: core,
      anchor: "clear_tsk_need_resched(prev);",
      place: "before",
      text: "\tif (unlikely(rq->stf.active || next->policy == SCHED_STF))\n\t\tstf_global_switch(rq, next);",
      was: "if (unlikely(rq->stf.active || next->policy == SCHED_STF))\nstf_switch(rq, next);",
      why: "charges time to whoever had the CPU, and sets the timer",
    },
    {
      file: core,
      anchor: "p->prio = prio;",
      place: "before",
      text: "\tif (stf_global_wants_class(p, prio))\n\t\tp->sched_class = &stf_sched_class;\n",
      was: "if (stf_wants_class(p, prio))\np->sched_class = &stf_sched_class;",
      why: "gives a task the class when it joins, and again when a priority boost ends",
    },
    {
      file: setScheduler,
      anchor: "p->policy = policy;",
      place: "after",
      text: "\tstf_global_policy_set(p);",
      was: "stf_policy_set(p);",
      why: "joins and leaves under the runqueue lock",
    },
    {
      file: setScheduler,
      anchor: "if (unlikely(policy == p->policy)) {",
      place: "after",
      text: "\t\tif (p->stf.asking || p->stf.leaving)\n\t\t\tgoto change;",
      was: "if (p->stf.asking)\ngoto change;",
      why: "keeps joining and leaving from being taken for no change",
    },
    {
      file: "kernel/exit.c",
      anchor: "exit_signals(tsk);",
      place: "after",
      text: "\tstf_exit(tsk);",
      why: "cancels the deadline before the task can be freed",
    },
  ];
}

const apic = "arch/x86/kernel/apic/apic.c";

/** As tsc_early_khz= does for the TSC. Measuring the timer in virtual time would take the host a minute. */
const apicRateEdits: Edit[] = [
  {
    file: apic,
    anchor: "unsigned int lapic_timer_period = 0;",
    place: "after",
    text: "#include <linux/moduleparam.h>\nstatic unsigned int apic_khz;\ncore_param(apic_khz, apic_khz, uint, 0);",
    why: "takes the rate of the local APIC's timer from the command line",
  },
  {
    file: apic,
    anchor: "if (!lapic_init_clockevent()) {",
    place: "before",
    text: "\tif (apic_khz)\n\t\tlapic_timer_period = apic_khz / HZ * 1000;",
    why: "does not measure a rate that is given",
  },
];

export const commonSmpEdits: Edit[] = [
  ...apicRateEdits,
  {
    file: "kernel/exit.c",
    anchor: "exit_signals(tsk);",
    place: "before",
    text: "\tcpu_relax();",
    why: "lets QEMU run the other CPUs while a crowd of tasks dies on one",
  },
];
