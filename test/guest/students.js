// Programs as students write them. Each joins with D = 3 s and T = 200 ms, and prints JOINED.
export const JOINED = "set 0, get 0, D=3 T=200";

const STRUCT = "struct d_params { int deadline; int estimated_runtime; };\n";
const main = (set, get) => `int main()
{
  struct d_params p;
  int set = ${set}, get = ${get};
  printf("set %d, get %d, D=%d T=%d\\n", set, get, p.deadline, p.estimated_runtime);
  return 0;
}
`;
const STDIO = "#include <stdio.h>\n";
const BY_NAME = main("set_task_params(3, 200)", "get_task_params(&p)");
const macros = (set, get) => `#define __NR_set_task_params ${set}
#define __NR_get_task_params ${get}
#define set_task_params(d, t) syscall(__NR_set_task_params, d, t)
#define get_task_params(p) syscall(__NR_get_task_params, p)
`;
const functions = (
  storage,
  set,
  get,
) => `${storage} long set_task_params(int d, int t) { return syscall(${set}, d, t); }
${storage} long get_task_params(struct d_params *p) { return syscall(${get}, p); }
`;

/** What students add to the image's unistd.h. No kernel of the tests has these numbers for the calls. */
export const EDITS = {
  macros: STRUCT + macros(342, 343),
  functions: `#define __NR_set_task_params 337\n${STRUCT}${functions("static", 342, 343)}`,
};

/** By name: the program's files, the first of which is its source, and the numbers that it uses. */
export const PROGRAMS = {
  "341/342 without unistd.h": [{ "p.c": STDIO + STRUCT + main("syscall(341, 3, 200)", "syscall(342, &p)") }, "341/342"],
  "342/343 and a struct from nowhere": [
    { "p.c": `${STDIO}#include <unistd.h>\n${main("syscall(342, 3, 200)", "syscall(343, &p)")}` },
    "342/343",
  ],
  "macros in a header beside it": [
    { "p.c": `${STDIO}#include <unistd.h>\n#include "mine.h"\n${BY_NAME}`, "mine.h": STRUCT + macros(342, 343) },
    "342/343",
  ],
  "functions in a header below it": [
    { "p.c": `${STDIO}#include "inc/mine.h"\n${BY_NAME}`, "inc/mine.h": STRUCT + functions("", 341, 342) },
    "341/342",
  ],
  "unistd.h alone": [{ "p.c": `#define _GNU_SOURCE\n${STDIO}#include <unistd.h>\n${BY_NAME}` }],
  "numbers from an edited header": [
    {
      "p.c": `${STDIO}#include <sys/syscall.h>\n#include <linux/d_params.h>\n${main("syscall(__NR_set_task_params, 3, 200)", "syscall(__NR_get_task_params, &p)")}`,
    },
  ],
  "a copy of the image's unistd.h beside it": [
    {
      "p.c": `${STDIO}#include "unistd.h"\n${BY_NAME}`,
      "unistd.h": `#include <bits/posix_opt.h>\n#include <bits/of_another_libc.h>\n${EDITS.macros}`,
    },
  ],
};

/** Uses what a typical test program does. It reads a number, and prints TYPICAL_OUTPUT for 7. */
export const TYPICAL = `#include <dirent.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
static void *twice(void *n) { return (void *)(2 * (long)n); }
int main(void)
{
  struct timespec from, to;
  struct timeval day;
  struct stat info;
  pthread_t thread;
  DIR *folder = opendir("/proc");
  void *result;
  long n = 0;
  scanf("%ld", &n);
  pthread_create(&thread, NULL, twice, (void *)n);
  pthread_join(thread, &result);
  printf("twice %ld\\n", (long)result);
  printf("fstat %d", fstat(0, &info));
  printf(" size %d, opendir %d\\n", (int)info.st_size, folder && readdir(folder));
  clock_gettime(CLOCK_MONOTONIC, &from);
  sleep(1);
  clock_gettime(CLOCK_MONOTONIC, &to);
  printf("slept %ld s, %s\\n", (to.tv_sec * 1000 + to.tv_nsec / 1000000 - from.tv_sec * 1000 - from.tv_nsec / 1000000) / 1000, "as long");
  gettimeofday(&day, NULL);
  printf("same day %d, policy %d\\n", labs(time(NULL) - day.tv_sec) < 2 && labs(info.st_mtime) < 2000000000, sched_getscheduler(0));
  syscall(341, 3, 900);
  usleep(100000);
  return system("dmesg | grep -c 'joins: D=3s T=900ms'") != 0;
}
`;
export const TYPICAL_OUTPUT = [
  "twice 14",
  "fstat 0 size 2, opendir 1",
  "slept 1 s, as long",
  "same day 1, policy 0",
  "1",
];
