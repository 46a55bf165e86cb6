# Needs Linux and GCC or Clang. The code is compiled for the sanitizer, and linked with gcref's library in its place.
SCHEDULE = ../schedule/gcref-schedule.o
INSTRUMENT = -fsanitize=thread -fsanitize-coverage=trace-pc

adapter-torn-claim: FAULT = -DTORN_CLAIM
adapter-torn-append: FAULT = -DTORN_APPEND
adapter-large-forgotten: FAULT = -DLARGE_FORGOTTEN
adapter-idle-counted: FAULT = -DIDLE_COUNTED
WRONG = adapter-torn-claim adapter-torn-append adapter-large-forgotten adapter-idle-counted

adapter $(WRONG): collector.c collector.h adapter.o $(SCHEDULE)
	$(CC) $(CFLAGS) $(INSTRUMENT) $(FAULT) -c -o collector-$@.o collector.c
	$(CC) -pthread -o $@ collector-$@.o adapter.o $(SCHEDULE) -ldl

# Wrong collectors, which the check must fail. The first two are races.
wrong: $(WRONG)

# This collector has nothing inline, so its adapter needs no instrumenting.
adapter.o: adapter.c collector.h ../gcref.h

$(SCHEDULE): $(wildcard ../schedule/*.[ch])
	$(MAKE) -C ../schedule

include ../common.mk
