# Lints the peers' programs. `gcref bench --peers` builds them itself.
PEERS = src/main/resources/org/gcref/stress/peers

lint:
	clang-format --dry-run --Werror $(PEERS)/bdwgc.c
	gcc -O2 -std=c11 -Wall -Wextra -Wconversion -Werror -c -o /dev/null $(PEERS)/bdwgc.c
	ormolu --mode check $(PEERS)/Ghc.hs
	hlint $(PEERS)/Ghc.hs
	ghc -v0 -Wall -Werror -fno-code $(PEERS)/Ghc.hs

.PHONY: lint
