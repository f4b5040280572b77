/*
 * Goes into the rehearsal kernel's system call entry, so that it answers as the
 * course's kernel would. On the kernel's command line:
 *   rehearsal_log=1    logs each refusal, and the same task's next call
 *   rehearsal_set=N    numbers our calls N and N + 1
 *   rehearsal_drag=N   adds 2N instructions to each call, switch and timer interrupt
 */
#include <linux/fs_struct.h>
#include <linux/magic.h>
#include <linux/moduleparam.h>

#define LAST_OLD_CALL 340

static int rehearsal_log, rehearsal_set = LAST_OLD_CALL + 1, rehearsal_drag;
core_param(rehearsal_log, rehearsal_log, int, 0444);
core_param(rehearsal_set, rehearsal_set, int, 0444);
core_param(rehearsal_drag, rehearsal_drag, int, 0444);

void rehearsal_dawdle(void)
{
	int left = rehearsal_drag;

	if (left)
		asm volatile("1: dec %0; jnz 1b" : "+r"(left));
}

static bool has_later_flag(struct pt_regs *regs, unsigned int nr)
{
	switch (nr) {
	case __NR_open:
		return regs->cx & (O_PATH | __O_TMPFILE);
	case __NR_openat:
		return regs->dx & (O_PATH | __O_TMPFILE);
	case __NR_fstatat64:
		return regs->si & AT_EMPTY_PATH;
	case __NR_fchownat:
	case __NR_linkat:
		return regs->di & AT_EMPTY_PATH;
	case __NR_lseek:
		return regs->dx > SEEK_END;
	case __NR__llseek:
		return regs->di > SEEK_END;
	case __NR_clock_gettime:
	case __NR_clock_getres:
	case __NR_clock_nanosleep:
	case __NR_timer_create:
		return (int)regs->bx > CLOCK_MONOTONIC_COARSE;
	case __NR_fcntl64:
		return (regs->cx >= F_OFD_GETLK && regs->cx <= F_OFD_SETLKW) ||
		       regs->cx > F_GETPIPE_SZ;
	case __NR_prctl:
		return regs->bx > 34;	/* PR_MCE_KILL_GET */
	case __NR_madvise:
		return regs->dx == 8 || regs->dx > 15;	/* MADV_FREE, MADV_NOHUGEPAGE */
	case __NR_mmap2:
		return regs->si & 0x180000;	/* MAP_SYNC, MAP_FIXED_NOREPLACE */
	case __NR_futex:
		return (regs->cx & 0x7f) > 12;	/* FUTEX_CMP_REQUEUE_PI */
	case __NR_clone:
		return regs->bx & (CLONE_PIDFD | CLONE_NEWCGROUP);
	case __NR_pipe2:
		return regs->cx & O_DIRECT;
	}
	return false;
}

/* The stand-in disk has today's glibc where the course's has one that knows no later flag. */
static bool is_on_disk(void)
{
	return current->fs->root.dentry->d_sb->s_magic == EXT2_SUPER_MAGIC;
}

/* Returns the error that refuses the call, or 0. */
static noinline int rehearsal_filter(struct pt_regs *regs, unsigned int *nr)
{
	static pid_t refused;
	int error = 0;

	rehearsal_dawdle();
	if (*nr == rehearsal_set)
		*nr = __NR_set_task_params;
	else if (*nr == rehearsal_set + 1)
		*nr = __NR_get_task_params;
	else if (*nr > LAST_OLD_CALL)
		error = -ENOSYS;
	else if (has_later_flag(regs, *nr) && !is_on_disk())
		error = -EINVAL;

	if (rehearsal_log && (error || refused == current->pid)) {
		printk(KERN_DEBUG "rehearsal: pid %d (%s) %s %u\n", current->pid, current->comm,
		       error == -ENOSYS ? "lacks call" : error ? "lacks a flag of" : "goes on with", *nr);
		refused = error ? current->pid : 0;
	}
	return error;
}
