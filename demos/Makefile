# Written for the course image's gcc 4.4 and glibc 2.13: make, then ./handout, then dmesg.
CFLAGS = -std=gnu89 -O1 -Wall -Wextra
DEMOS = params takeover order deadline handout starvation errors

all: $(DEMOS)

$(DEMOS): %: %.c demo.c demo.h task_params.h
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< demo.c

clean:
	rm -f $(DEMOS)

.PHONY: all clean
