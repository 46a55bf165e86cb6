# Needs a C compiler and the collector's development files (libgc-dev on Debian), version 8.2 or later.
CFLAGS = -O2 -std=c11 -Wall -Wextra -Wconversion -Werror
LDLIBS = -lgc

adapter: adapter.c

# Two wrong adapters, which the check must fail.
wrong: adapter-omit-dirty adapter-pointer-free

adapter-omit-dirty: adapter.c
	$(CC) $(CFLAGS) -DOMIT_DIRTY -o $@ $< $(LDLIBS)

adapter-pointer-free: adapter.c
	$(CC) $(CFLAGS) -DALL_POINTER_FREE -o $@ $< $(LDLIBS)

lint:
	clang-format --dry-run --Werror adapter.c
	gcc $(CFLAGS) -fanalyzer -c -o /dev/null adapter.c

clean:
	rm -f adapter adapter-omit-dirty adapter-pointer-free

.PHONY: wrong lint clean
