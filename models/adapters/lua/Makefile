# Needs Lua 5.4 (lua5.4 on Debian). Each adapter is a script that starts adapter.lua.
LUA = lua5.4
WRONG = adapter-weak-large adapter-strong-ephemerons adapter-finalised-twice

adapter $(WRONG): Makefile
	printf '#!/bin/sh\nexec $(LUA) "$$(dirname "$$0")/adapter.lua" %s\n' '$(@:adapter-%=%)' >$@
	chmod +x $@

# Wrong adapters, which the check must fail.
wrong: $(WRONG)

lint:
	luacheck --quiet --no-color --std lua54 adapter.lua

clean:
	rm -f adapter adapter-*

.PHONY: wrong lint clean
