// Small trees of our own writing, shaped like Linux 2.6.38.1 where the patch looks. They are not
// kernels: only the one-line anchors and the names carry over. Each is an object of path: text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesBelow } from "../../src/host/files.ts";

export const TABLE = "arch/x86/kernel/syscall_table_32.S";
export const NUMBERS = "arch/x86/include/asm/unistd_32.h";
export const VERSION_LINES = "VERSION = 2\nPATCHLEVEL = 6\nSUBLEVEL = 38\nEXTRAVERSION = .1\n";

const CLEAN = {
  Makefile: VERSION_LINES,
  [TABLE]: "\t.data\n\t.long sys_first\n\t.long sys_prlimit64\t\t/* 340 */\n",
  [NUMBERS]: `#define __NR_first\t\t339
#define __NR_prlimit64\t\t340

#ifdef __KERNEL__
#define NR_syscalls 341
#endif
`,
  // As in the real tree, only linkage.h defines asmregparm, and ptrace.h does not include it.
  "include/linux/linkage.h": "#define asmregparm __attribute__((regparm(3)))\n",
  "include/linux/init.h": "/* Nothing. */\n",
  "arch/x86/include/asm/ptrace.h": `struct pt_regs;
#include <linux/init.h>
extern long syscall_trace_enter(struct pt_regs *);
extern void syscall_trace_leave(struct pt_regs *);
`,
  "arch/x86/kernel/ptrace.c": `#include <asm/ptrace.h>
#include <linux/linkage.h>
asmregparm long syscall_trace_enter(struct pt_regs *r) { return 0; }
asmregparm void syscall_trace_leave(struct pt_regs *r) {}
`,
  "include/asm-generic/syscalls.h": "#ifndef GENERIC_CALLS\n#define GENERIC_CALLS\n#endif /* last */\n",
  "include/linux/compiler-gcc4.h": "/* Nothing. */\n",
  "include/linux/syscalls.h": `#ifndef CALLS
#define CALLS
#define asmlinkage
#define __user
#define SYSCALL_DEFINE1(name, a, b) long sys_##name(a b)
#define SYSCALL_DEFINE2(name, a, b, c, d) long sys_##name(a b, c d)
#define EXPORT_SYMBOL(name) void *exported_##name = name
asmlinkage long sys_first(void);
#endif /* last */
`,
  "include/linux/sched.h": `#ifndef TASKS
#define TASKS
struct sched_rt_entity { int unused; };

struct rcu_node;

struct task_struct {
\tint prio;
\tstruct sched_rt_entity rt;
\tint last_field;
};
extern struct task_struct *current;
#endif
`,
  "kernel/Makefile": "obj-y = sched.o exit.o \\\n\tsys.o\nobj-y += groups.o\n",
  "kernel/groups.c": "int groups;\n",
  "kernel/sys.c": `#include <linux/sched.h>
#include <linux/syscalls.h>
struct task_struct *current;
asmlinkage long sys_first(void) { return 0; }
asmlinkage long sys_prlimit64(void) { return 0; }
`,
  "kernel/exit.c": "void leaving(void)\n{\n\texit_signals(tsk);  /* a remark */\n}\n",
  "kernel/sched_rt.c": "struct table real_time = {\n\t.next\t\t\t= &fair_sched_class,\n};\n",
  "kernel/sched.c": `struct queue {
\tstruct rt_rq rt;
};

#include "sched_rt.c"

void forking(void)
{
\tINIT_LIST_HEAD(&p->rt.run_list);
\tp->policy = policy;
\tset_load_weight(p);
}

void waking(void)
{
\tif (p->sched_class == rq->curr->sched_class) {
\t}
}

void switching(void)
{
\tclear_tsk_need_resched(prev);
}

void boosting(void)
{
\tp->prio = prio;
}

static void
__setscheduler(struct rq *rq)
{
\tp->policy = policy;
\tset_load_weight(p);
}

void starting(void)
{
\t\tinit_rt_rq(&rq->rt, rq);
}
`,
  "kernel/timeconst.pl": '@val = ();\nif (!defined(@val)) {\n\tprint "empty\\n";\n}\n',
};

/** A clean tree, with `changes` laid over it. A file given as undefined is left out. */
export function smallTree(changes = {}) {
  return Object.fromEntries(Object.entries({ ...CLEAN, ...changes }).filter(([, text]) => text !== undefined));
}

/** The tree with `from` changed to `to` in one file, where it must occur. */
export function edited(tree, file, from, to) {
  if (!tree[file].includes(from)) throw new Error(`${file} does not hold ${from}`);
  return { ...tree, [file]: tree[file].replace(from, () => to) };
}

export function mapTexts(tree, change) {
  return Object.fromEntries(Object.entries(tree).map(([file, text]) => [file, change(text, file)]));
}

export const withCrlf = (tree) => mapTexts(tree, (text) => text.replaceAll("\n", "\r\n"));
export const withoutLastNewline = (tree) => mapTexts(tree, (text) => text.replace(/\r?\n$/, ""));

/** A folder's files as a tree, a character for each byte. */
export function readTree(folder) {
  const files = filesBelow(folder, (path) => path !== ".git");
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file), "latin1")]));
}

export const INCLUDES = "#include <linux/sched.h>\n#include <linux/syscalls.h>\n\n";

/** A tree with a student's Assignment 3. Its numbers are 341 and 342, or one more each with `dummy`. */
export function assignment3({
  set = "sys_set_task_params",
  get = "sys_get_task_params",
  parameters = "int deadline, int estimated_runtime",
  dummy = false,
  getterFirst = false,
  entry = (name, number) => `\t.long ${name}\t/* ${number} */`,
  objects = "own lines",
  prototypesIn = "include/linux/syscalls.h",
  prototype = (_name, text) => `${text};`,
  header = "d_params.h",
  struct = "d_params",
} = {}) {
  const setter = [set, parameters, '\tcurrent->deadline = 1; /* } */\n\treturn "}"[0];'];
  const getter = [get, `struct ${struct} *out`, "\tif (!out) {\n\t\treturn 22;\n\t}\n\treturn 0;"];
  const calls = [
    ...(dummy ? [["sys_dummy_sys", "int value", "\treturn value * 2;"]] : []),
    ...(getterFirst ? [getter, setter] : [setter, getter]),
  ].map(([name, list, body], at) => {
    return { name, short: name.replace(/^sys_/, ""), head: `asmlinkage long ${name}(${list})`, body, number: 341 + at };
  });
  const each = (text) => calls.map(text).join("");
  const rules =
    objects === "own lines"
      ? ["groups.o\n", `groups.o\n${each(({ short }) => `obj-y += ${short}.o\n`)}`]
      : [" exit.o", `${each(({ short }) => ` ${short}.o`)} exit.o`];
  const last = "#endif /* last */";
  const edits = [
    [TABLE, "340 */\n", `340 */\n${each(({ name, number }) => `${entry(name, number)}\n`)}`],
    [NUMBERS, "340\n", `340\n${each(({ short, number }) => `#define __NR_${short} ${number}\n`)}`],
    [NUMBERS, "NR_syscalls 341", `NR_syscalls ${341 + calls.length}`],
    ["kernel/Makefile", ...rules],
    [prototypesIn, last, `struct ${struct};\n${each(({ name, head }) => `${prototype(name, head)}\n`)}${last}`],
    ["include/linux/sched.h", "#define TASKS\n", `#define TASKS\n#include <linux/${header}>\n`],
    ["include/linux/sched.h", "\tint last_field;", "\tint deadline;\n\tint estimated_runtime;\n\tint last_field;"],
  ];
  return {
    ...edits.reduce((tree, edit) => edited(tree, ...edit), CLEAN),
    [`include/linux/${header}`]: `struct ${struct} {\n\tint deadline;\n\tint estimated_runtime;\n};\n`,
    ...Object.fromEntries(
      calls.map(({ short, head, body }) => [`kernel/${short}.c`, `${INCLUDES}${head}\n{\n${body}\n}\n`]),
    ),
  };
}

const guarded = (name, text) => `#ifndef ${name}\n${text};\n#endif`;
const generic = { prototypesIn: "include/asm-generic/syscalls.h", prototype: guarded };
const plain = assignment3();
const bodies = ["set", "get"].map((verb) => plain[`kernel/${verb}_task_params.c`].replace(INCLUDES, "")).join("\n");

/** The plain Assignment 3 with its two files gone, to hold the calls somewhere else. */
function withCallsIn(files, rules = "") {
  const kernel = { "kernel/set_task_params.c": undefined, "kernel/get_task_params.c": undefined };
  return smallTree({ ...plain, ...kernel, "kernel/Makefile": CLEAN["kernel/Makefile"] + rules, ...files });
}

const FIRST = { set: 341, get: 342 };
const SECOND = { set: 342, get: 343 };

/** The ways in which Assignment 3 varies, each with the numbers that the student's programs call. */
export const VARIETIES = {
  plain: { tree: plain, calls: FIRST },
  "dummy_sys at 341": { tree: assignment3({ dummy: true, ...generic }), calls: SECOND },
  "the getter first": { tree: assignment3({ getterFirst: true }), calls: { set: 342, get: 341 } },
  "names with a suffix": {
    tree: assignment3({ set: "sys_set_task_params_sys", get: "sys_get_task_params_sys", ...generic }),
    calls: FIRST,
  },
  "a name in the singular, and prototypes without semicolons": {
    tree: assignment3({
      ...generic,
      dummy: true,
      get: "sys_get_task_param",
      prototype: (name, text) => `#ifndef ${name}\n${text}\n#endif`,
    }),
    calls: SECOND,
  },
  "names without sys_": { tree: assignment3({ set: "set_task_params", get: "get_task_params" }), calls: FIRST },
  "spaces and no comments in the table": {
    tree: assignment3({ entry: (name) => `        .long  ${name} ` }),
    calls: FIRST,
  },
  "wrong numbers in the table's comments": {
    tree: assignment3({ dummy: true, entry: (name) => `\t.long ${name} /* 341\n\t\tor so */` }),
    calls: SECOND,
  },
  "objects in the long list": { tree: assignment3({ dummy: true, objects: "long list" }), calls: SECOND },
  "a header of another name": { tree: assignment3({ header: "mine.h" }), calls: FIRST },
  "a struct of another name": { tree: assignment3({ header: "mine.h", struct: "task_params" }), calls: FIRST },
  "fields first in task_struct": {
    tree: edited(
      edited(plain, "include/linux/sched.h", "\tint deadline;\n", ""),
      "include/linux/sched.h",
      "rt;\n",
      "rt;\n\n\tint deadline;\n",
    ),
    calls: FIRST,
  },
  "stray blank lines": {
    tree: mapTexts(plain, (text) => text.replace(/(?<!\\)\n/g, " \n\n")),
    calls: FIRST,
  },
  CRLF: {
    tree: {
      ...withCrlf(assignment3({ dummy: true })),
      "kernel/Makefile": assignment3({ dummy: true })["kernel/Makefile"],
    },
    calls: SECOND,
  },
  "no last newline": { tree: withoutLastNewline(plain), calls: FIRST },
  "both calls in one file": {
    tree: withCallsIn({ "kernel/mine.c": INCLUDES + bodies }, "obj-y += mine.o # Assignment 3\n"),
    calls: FIRST,
  },
  "calls beside other work, and exported": {
    tree: withCallsIn(
      { "kernel/mine.c": `${INCLUDES}${bodies}EXPORT_SYMBOL(sys_set_task_params);\nint other_work;\n` },
      "obj-y += mine.o\n",
    ),
    calls: FIRST,
  },
  "SYSCALL_DEFINE in sys.c": {
    tree: withCallsIn({
      "kernel/sys.c": `${CLEAN["kernel/sys.c"]}
SYSCALL_DEFINE2(set_task_params, int, deadline,
\t\tint, estimated_runtime)
{
\treturn 0;
}
SYSCALL_DEFINE1(get_task_params, struct d_params __user *, out) { return 0; }
`,
    }),
    calls: FIRST,
  },
  "another return type": {
    tree: mapTexts(plain, (text) => text.replace(/asmlinkage long (?=sys_.et_task)/g, "asmlinkage __INT32_TYPE__\n")),
    calls: FIRST,
  },
  "a file that sys.c includes": {
    tree: withCallsIn({ "kernel/mine.c": bodies, "kernel/sys.c": `${CLEAN["kernel/sys.c"]}#include "mine.c"\n` }),
    calls: FIRST,
  },
  "a folder of their own": {
    tree: withCallsIn({ "hy345/calls.c": INCLUDES + bodies, "hy345/Makefile": "obj-y := calls.o\n" }),
    calls: FIRST,
  },
};
