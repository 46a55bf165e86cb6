# Needs a JDK 17 or later. Each adapter is a script that calls start.sh.
JAVAC = $(if $(JAVA_HOME),$(JAVA_HOME)/bin/)javac
WRONG = adapter-no-barrier adapter-soft-for-weak

adapter $(WRONG): classes/hotspot/Adapter.class
	printf '#!/bin/sh\nexec "$$(dirname "$$0")/start.sh" %s\n' '$(@:adapter-%=%)' >$@
	chmod +x $@

classes/hotspot/Adapter.class: $(wildcard src/*.java)
	$(JAVAC) -source 17 -target 17 -Xlint:all,-options -Werror -d classes $^

# Wrong adapters, which the check must fail.
wrong: $(WRONG)

lint: classes/hotspot/Adapter.class
	shellcheck start.sh

clean:
	rm -rf adapter adapter-* classes

.PHONY: wrong lint clean
