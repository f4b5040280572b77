# Written for the course image's gcc 4.4 and glibc 2.13: make, then ./{{main}}, then dmesg.
CFLAGS = -std=gnu89 -O1 -Wall -Wextra
DEMOS = {{names}}

all: $(DEMOS)

$(DEMOS): %: %.c demo.c demo.h task_params.h
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< demo.c

clean:
	rm -f $(DEMOS)

.PHONY: all clean
