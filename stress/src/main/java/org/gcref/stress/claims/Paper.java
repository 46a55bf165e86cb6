package org.gcref.stress.claims;

import java.util.List;
import java.util.function.Function;

/** The papers, each with the collectors that its experiments need. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are immutable, and the functions are static methods.
public enum Paper {
    PARALLEL("Parallel copying", ParallelClaims::test, "parallel"),
    TAILS("Tail compaction", TailClaims::test, "cheney", "tail-copy", "tail-compact"),
    DUAL_MODE("Dual mode", DualModeClaims::test, "dual-mode"),
    LOCAL_HEAPS("Local heaps", LocalHeapClaims::test, "parallel", "local-heaps"),
    MOSTLY_PARALLEL("Mostly parallel", PauseClaims::test, "mostly-parallel");

    private final String title;
    private final Function<Experiments, List<Finding>> tests;
    private final List<String> collectors;

    Paper(String title, Function<Experiments, List<Finding>> tests, String... collectors) {
        this.title = title;
        this.tests = tests;
        this.collectors = List.of(collectors);
    }

    public List<String> collectors() {
        return collectors;
    }

    public List<Finding> test(Experiments experiments) {
        return tests.apply(experiments);
    }

    @Override
    public String toString() {
        return title;
    }
}
