# Needs Linux and the GNU C library. Link the result in place of the sanitizer's runtime.
gcref-schedule.o: scheduler.c sanitizer.c threads.c scheduler.h
	$(CC) $(CFLAGS) -r -o $@ $(filter %.c,$^)

test: gcref-schedule.o
	$(CC) $(CFLAGS) -fsanitize=thread -c test.c
	$(CC) -pthread -o test.out test.o gcref-schedule.o -ldl
	./test.out

include ../common.mk

# The signatures are the compiler's and the C library's.
CFLAGS += -Wno-unused-parameter

.PHONY: test
