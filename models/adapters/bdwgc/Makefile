# Needs a C compiler and the collector's development files (libgc-dev on Debian), version 8.2 or later.
adapter-omit-dirty: FAULT = -DOMIT_DIRTY
adapter-pointer-free: FAULT = -DALL_POINTER_FREE
adapter-unregistered-link: FAULT = -DUNREGISTERED_LINK
WRONG = adapter-omit-dirty adapter-pointer-free adapter-unregistered-link

adapter $(WRONG): adapter.c ../gcref.h
	$(CC) $(CFLAGS) $(FAULT) -o $@ $< -lgc

# Wrong adapters, which the check must fail.
wrong: $(WRONG)

include ../common.mk
