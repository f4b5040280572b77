/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands of a guest that has no disk, and a kernel too old for Debian's
 * BusyBox. The name that this is started by chooses one.
 */
#include <dirent.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

enum { READ_ALL = 3, READ_AND_CLEAR = 4, SIZE_OF_LOG = 10 };

static char given[128], **words, **lines;
static long wanted = 10, count;

static void fail(const char *what)
{
	perror(what);
	exit(2);
}

/* All the lines of the files that are named, or else of standard input. */
static void read_lines(void)
{
	do {
		FILE *file = *words ? fopen(*words, "r") : stdin;
		char *line = NULL;
		size_t room;

		if (!file)
			fail(*words);
		for (; getline(&line, &room, file) > 0; line = NULL) {
			if (count % 1024 == 0)
				lines = realloc(lines, (count + 1024) * sizeof(*lines));
			if (!lines)
				fail("reading");
			lines[count++] = line;
		}
	} while (*words && *++words);
}

static int print_lines(long from, long to)
{
	for (from = from < 0 ? 0 : from; from < to && from < count; from++)
		fputs(lines[from], stdout);
	return 0;
}

static int cat(void)
{
	do {
		FILE *file = *words ? fopen(*words, "r") : stdin;
		int byte;

		if (!file)
			fail(*words);
		while ((byte = getc(file)) != EOF)
			putchar(byte);
	} while (*words && *++words);
	return 0;
}

static int head(void)
{
	read_lines();
	return print_lines(0, wanted);
}

static int tail(void)
{
	read_lines();
	return print_lines(count - wanted, count);
}

static int wc(void)
{
	if (!given['l'])
		return -1;
	read_lines();
	printf("%ld\n", count);
	return 0;
}

static int grep(void)
{
	int how = REG_NEWLINE | (given['i'] ? REG_ICASE : 0) | (given['E'] ? REG_EXTENDED : 0);
	long found = 0, i;
	regex_t pattern;

	if (!*words || regcomp(&pattern, *words++, how))
		return -1;
	read_lines();
	for (i = 0; i < count; i++) {
		lines[i][strcspn(lines[i], "\n")] = 0;
		if (!regexec(&pattern, lines[i], 0, NULL, 0) == given['v'])
			continue;
		found++;
		if (!given['c'] && !given['q'])
			puts(lines[i]);
	}
	if (given['c'])
		printf("%ld\n", found);
	return !found;
}

static int dmesg(void)
{
	int size = klogctl(SIZE_OF_LOG, NULL, 0);
	char *log = size < 0 ? NULL : calloc(size + 1, 1), *line;

	if (!log || klogctl(given['c'] || given['C'] ? READ_AND_CLEAR : READ_ALL, log, size) < 0)
		fail("dmesg");
	for (line = strtok(log, "\n"); line && !given['C']; line = strtok(NULL, "\n"))
		puts(line[0] == '<' && strchr(line, '>') ? strchr(line, '>') + 1 : line);
	return 0;
}

static int ls(void)
{
	do {
		struct dirent **entries;
		int total = scandir(*words ? *words : ".", &entries, NULL, alphasort), i;

		if (total < 0 && *words && access(*words, F_OK))
			fail(*words);
		if (total < 0 && *words)
			puts(*words);
		for (i = 0; i < total; i++)
			if (given['a'] || entries[i]->d_name[0] != '.')
				puts(entries[i]->d_name);
	} while (*words && *++words);
	return 0;
}

static int ps(void)
{
	DIR *proc = opendir("/proc");
	struct dirent *entry;

	if (!proc)
		fail("/proc");
	puts("  PID STATE NAME");
	while ((entry = readdir(proc))) {
		char path[300], name[64], state;
		FILE *file;
		int pid;

		sprintf(path, "/proc/%s/stat", entry->d_name);
		file = atoi(entry->d_name) ? fopen(path, "r") : NULL;
		if (!file)
			continue;
		if (fscanf(file, "%d (%63[^)]) %c", &pid, name, &state) == 3)
			printf("%5d %c     %s\n", pid, state, name);
		fclose(file);
	}
	return 0;
}

static int sleep_for(void)
{
	double time = *words ? atof(*words) : -1;
	struct timespec left;

	left.tv_sec = time;
	left.tv_nsec = (time - left.tv_sec) * 1e9;
	return time < 0 ? -1 : nanosleep(&left, NULL) != 0;
}

static int print_names(void)
{
	struct utsname names;

	uname(&names);
	if (given['a'])
		printf("%s %s %s %s\n", names.sysname, names.release, names.version, names.machine);
	else
		puts(given['r'] ? names.release : names.sysname);
	return 0;
}

/* Each returns its exit status, or -1 if it was used wrongly. */
static const struct tool {
	const char *name, *options, *usage;
	int (*run)(void);
} tools[] = {
	{ "cat", "", "[FILE...]", cat },
	{ "dmesg", "cC", "[-cC]", dmesg },
	{ "grep", "Eicqv", "[-Eicqv] PATTERN [FILE...]", grep },
	{ "head", "n:", "[-n LINES] [FILE...]", head },
	{ "ls", "a", "[-a] [FOLDER...]", ls },
	{ "ps", "Ae", "[-e]", ps },
	{ "sleep", "", "SECONDS", sleep_for },
	{ "tail", "n:", "[-n LINES] [FILE...]", tail },
	{ "uname", "ar", "[-ar]", print_names },
	{ "wc", "l", "-l [FILE...]", wc },
	{ NULL, NULL, NULL, NULL }
};

int main(int argc, char **argv)
{
	const char *name = strrchr(argv[0], '/') ? strrchr(argv[0], '/') + 1 : argv[0];
	const struct tool *tool = tools;
	int option, status;

	while (tool->name && strcmp(tool->name, name))
		tool++;
	if (!tool->name)
		return 127;
	/* As in "tail -20". */
	if (argc > 1 && argv[1][0] == '-' && atol(argv[1] + 1) > 0 && tool->options[0] == 'n')
		wanted = atol(argv[optind++] + 1);
	while ((option = getopt(argc, argv, tool->options)) != -1) {
		given[option] = 1;
		if (option == 'n')
			wanted = atol(optarg);
	}
	words = argv + optind;
	status = given['?'] ? -1 : tool->run();
	if (status < 0)
		fprintf(stderr, "usage: %s %s\n", name, tool->usage);
	return status < 0 ? 2 : status;
}
