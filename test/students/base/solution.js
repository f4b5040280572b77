// An Assignment 3, with every edit to a widely included header that one of the solutions needs.

export const files = {
  "include/linux/d_params.h": "d_params.h",
  "kernel/set_task_params.c": "set_task_params.c",
  "kernel/get_task_params.c": "get_task_params.c",
};

export const edits = [
  {
    file: "arch/x86/entry/syscalls/syscall_32.tbl",
    anchor: "450 i386 set_mempolicy_home_node sys_set_mempolicy_home_node",
    place: "after",
    text: "451\ti386\tset_task_params\t\tsys_set_task_params\n452\ti386\tget_task_params\t\tsys_get_task_params",
    why: "numbers the two calls",
  },
  {
    file: "include/linux/sched.h",
    anchor: "#include <linux/hrtimer.h>",
    place: "after",
    text: "#include <linux/d_params.h>",
    why: "defines struct d_params",
  },
  {
    file: "include/linux/sched.h",
    anchor: "struct sched_rt_entity rt;",
    place: "after",
    text: [
      "\tint\t\t\t\tdeadline;",
      "\tint\t\t\t\testimated_runtime;",
      "\tint\t\t\t\tstf_state;",
      "\tu64\t\t\t\tstf_due;",
      "\tu64\t\t\t\tstf_exec_base;",
      "\tu64\t\t\t\tstf_used;",
      "\tstruct list_head\t\tstf_node;",
      "\tstruct hrtimer\t\t\tstf_timer;",
    ].join("\n"),
    why: "holds a task's parameters and what the solutions keep about it",
  },
  {
    file: "kernel/Makefile",
    anchor: "obj-y += sched/",
    place: "before",
    text: "obj-y += set_task_params.o get_task_params.o",
    why: "builds the two calls",
  },
];
