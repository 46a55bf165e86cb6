# What the Makefiles of the C parts share.
CFLAGS = -O2 -g -std=gnu2x -Wall -Wextra -Wconversion -Werror -pthread

lint:
	clang-format --dry-run --Werror $(wildcard *.c *.h) ../gcref.h
	for file in *.c; do gcc $(CFLAGS) -fanalyzer -c -o /dev/null $$file || exit; done
	$(CXX) -Wall -Wextra -Werror -fsyntax-only -x c++ ../gcref.h

clean:
	rm -f adapter adapter-* *.o *.out

.PHONY: wrong lint clean
