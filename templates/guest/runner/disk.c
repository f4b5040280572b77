// SPDX-License-Identifier: GPL-2.0
/*
 * Making the user's disk the root. Its own init never runs, so there is no
 * login. QEMU keeps all writes in an overlay that it throws away.
 */
#include "runner.h"

#define HDA	(3 << 8)	/* the IDE driver's name for the first disk */
#define SDA	(8 << 8)	/* libata's */
#define DT_DIR	4

struct dirent {
	unsigned long inode, offset;
	unsigned short size;
	char name[1];
};

static long mount_disk(int device)
{
	char path[16];

	format(path, "/disk%d", device);
	sys3(mknod, path, 060600, device);
	return sys4(mount, path, "/disk", "ext2", 1024 /* noatime */);
}

static void copy_file(const char *path, const char *copy)
{
	static char bytes[1 << 16];
	long from = sys2(open, path, O_RDONLY), size;
	long to = sys3(open, copy, O_WRONLY | O_CREAT | O_TRUNC, 0777);

	while ((size = sys3(read, from, bytes, sizeof(bytes))) > 0)
		if (sys3(write, to, bytes, size) != size)
			fail("cannot copy a program to the disk", 0);
	sys1(close, from);
	sys1(close, to);
}

static void copy_folder(const char *parent)
{
	char list[4096], copy[4400], *path = copy + length("/disk");
	long folder = sys2(open, parent, O_RDONLY), size, at;
	struct dirent *entry;

	while ((size = sys3(getdents, folder, list, sizeof(list))) > 0) {
		for (at = 0; at < size; at += entry->size) {
			entry = (struct dirent *)(list + at);
			if (same(entry->name, ".") || same(entry->name, ".."))
				continue;
			format(copy, "/disk%s/%s", parent, entry->name);
			/* An entry's last byte is its type. */
			if (list[at + entry->size - 1] == DT_DIR) {
				sys2(mkdir, copy, 0777);
				copy_folder(path);
			} else {
				copy_file(path, copy);
			}
		}
	}
	sys1(close, folder);
}

/* A copy, because Linux 2.6.38 cannot bind-mount a part of the initramfs. */
static void copy_programs(void)
{
	sys2(mkdir, "/disk/stf", 0777);
	/* Memory, since the disk may be all but full. */
	sys4(mount, "ramfs", "/disk/stf", "ramfs", 0);
	sys2(chmod, "/disk/stf", 0777);
	copy_folder("/stf");
}

void enter_disk(void)
{
	long error;
	int tries = 100;

	start_pacer();
	sys2(mkdir, "/disk", 0755);
	/* The driver may still be looking for the disk. */
	while ((error = mount_disk(HDA)) && (error = mount_disk(SDA)) && --tries)
		sleep_for(50 * MS);
	if (error)
		fail("cannot mount the disk as ext2", error);
	copy_programs();
	error = sys1(chroot, "/disk");
	if (error)
		fail("cannot enter the disk", error);
	sys1(chdir, "/");
	sys2(mkdir, "/proc", 0555);
	sys2(mkdir, "/sys", 0555);
	sys2(mkdir, "/dev", 0755);
	sys2(mkdir, "/tmp", 01777);
	sys4(mount, "ramfs", "/tmp", "ramfs", 0);
	sys2(chmod, "/tmp", 01777);
	sys3(mknod, "/dev/null", 020666, 1 << 8 | 3);
	sys0(sync);
	stop_pacer();
	record("disk");
}
