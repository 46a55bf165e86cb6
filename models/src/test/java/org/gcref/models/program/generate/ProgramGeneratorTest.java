package org.gcref.models.program.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ProgramGeneratorTest {
    /** How many of the programs of {@code check --all-trials} must reach each feature. */
    private static final int OFTEN = Fixtures.DEEP ? 5 : 1;

    static Stream<Arguments> features() {
        // Mutation testing covers only the sequential collectors, which come first.
        return allFeatures().limit(Boolean.getBoolean("gcref.mutation") ? 5 : Long.MAX_VALUE);
    }

    private static Stream<Arguments> allFeatures() {
        return Stream.of(
                Arguments.of(
                        "cheney",
                        List.of(
                                "a cycle",
                                "a self-loop",
                                "sharing",
                                "duplicate roots",
                                "a one-word object",
                                "a huge object",
                                "an indirection chain",
                                "data like an address",
                                "a heap that collects all the time",
                                "a collection at every allocation",
                                "exhaustion",
                                "recovery",
                                "a collection among threads",
                                "a racing load",
                                "safepoint.lost-race",
                                "weak.cleared",
                                "weak.chained",
                                "finaliser.queued",
                                "stable.grown",
                                "stable.reused")),
                Arguments.of(
                        "tail-compact",
                        List.of(
                                "tail.elided",
                                "tail.stays-elided",
                                "tail.kept",
                                "tail.restored",
                                "tail.indirection",
                                "tail.run")),
                Arguments.of(
                        "compact", List.of("mark.overflow", "mark.no-stack", "an indirection chain", "a self-loop")),
                Arguments.of(
                        "dual-mode",
                        List.of(
                                "dual.compact-from-lower",
                                "dual.compact-from-upper",
                                "dual.copy-again",
                                "dual.jump",
                                "mark.overflow")),
                Arguments.of(
                        "appel",
                        List.of(
                                "appel.copied",
                                "appel.abandoned",
                                "appel.abandoned-at-once",
                                "appel.born-old",
                                "remembered.overflow",
                                "mark.overflow")),
                Arguments.of(
                        "parallel",
                        List.of(
                                "claim.lost",
                                "claim.waited",
                                "claim.large-lost",
                                "scan.exported",
                                "scan.separated",
                                "scan.imported-by-helper",
                                "scan.exported-early",
                                "scan.reused",
                                "termination.resumed",
                                "termination.rose-from-zero",
                                "remembered.mutable",
                                "remembered.not-promoted",
                                "parallel.defragmented",
                                "parallel.pinned-gap",
                                "a duplicate",
                                "a racing load",
                                "exhaustion")),
                Arguments.of(
                        "mostly-parallel",
                        inEveryPhase(
                                List.of("store", "update", "allocation"),
                                "barrier.rewrite",
                                "dirty.contended",
                                "mark.shortcut",
                                "mark.look-alike",
                                "mark.overflow",
                                "mark.stepped",
                                "sweep.lazy",
                                "sweep.large",
                                "sweep.crowded",
                                "sweep.awaited",
                                "cycle.full-due",
                                "pacer.slowed",
                                "pacer.exhausted",
                                "exhaustion")),
                Arguments.of(
                        "mostly-parallel-copying",
                        inEveryPhase(
                                List.of("store", "data", "update", "allocation"),
                                "recopy.mutable",
                                "recopy.updated",
                                "pacer.slowed",
                                "pacer.exhausted",
                                "exhaustion")),
                Arguments.of(
                        "local-heaps",
                        List.of(
                                "globalise.proxy",
                                "globalise.sticky",
                                "globalise.large",
                                "globalise.no-room",
                                "local.promoted",
                                "local.proxy-kept",
                                "local.proxy-resolved",
                                "local.no-room",
                                "sticky.free",
                                "sticky.local",
                                "sticky.global",
                                "request.posted",
                                "request.answered",
                                "request.took-over",
                                "spark.stolen",
                                "spark.grown",
                                "exhaustion")));
    }

    /** Each operation in each phase of a cycle, and some more features. Only seeded schedules count. */
    private static List<String> inEveryPhase(List<String> operations, String... more) {
        List<String> features = new ArrayList<>(List.of(more));
        for (String phase : List.of("prepare", "trace", "clean", "clean-again", "stop", "none")) {
            operations.forEach(operation -> features.add(operation + "/phase." + phase));
        }
        return features;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("features")
    @Execution(ExecutionMode.CONCURRENT)
    void programsReachWhatBreaksCollectors(String collector, List<String> features) {
        Map<String, Integer> reached = Reach.of(
                Fixtures.subject(collector),
                soFar -> !Fixtures.DEEP
                        && soFar.get("a program") >= 40
                        && soFar.keySet().containsAll(features));
        assertThat(reached.get("its end")).isGreaterThanOrEqualTo(reached.get("a program") * 9 / 10);
        assertThat(features)
                .allSatisfy(feature -> assertThat(reached.getOrDefault(feature, 0))
                        .as("programs that reach '%s'", feature)
                        .isGreaterThanOrEqualTo(OFTEN));
    }
}
