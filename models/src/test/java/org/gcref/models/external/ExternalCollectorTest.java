package org.gcref.models.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model of a process's heap, against a child JVM that is lawful or has one quirk. */
@Execution(ExecutionMode.CONCURRENT)
class ExternalCollectorTest {
    private static final String FEATURES = "retention precise;minimum-heap 1048576;guarantees weak-cleared-first;"
            + "supports minor step out-of-memory reopening weak ephemerons soft phantom finalisers draining pins ambiguous-roots "
            + "interior-pointers copying cas hashes;collection compacting full";
    private static final String ALL = FEATURES + ";supports counting repeat digest threads idle-detach";

    private static ExternalCollector start(String quirk, String handshake) {
        String classes = Path.of(SimulatedAdapter.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .getPath())
                .toString();
        return ExternalCollector.start(
                "'%s' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp '%s' %s %s '%s'"
                        .formatted(
                                Path.of(System.getProperty("java.home"), "bin", "java"),
                                classes,
                                SimulatedAdapter.class.getName(),
                                quirk,
                                handshake),
                Duration.ofSeconds(quirk.startsWith("hangs") ? 3 : 60));
    }

    private static Trial<Scenario> trial(ExternalCollector collector, String statements) {
        return new Trial<>(new Subject(collector), Scenario.parse("test", List.of(statements.split("; *", -1))));
    }

    private static Gate.Report check(ExternalCollector collector, int programs, int objects) {
        return new ExternalGate(
                        collector,
                        new Runner(),
                        Budget.quick(Fixtures.SEED)
                                .withPrograms(programs)
                                .withObjects(objects)
                                .withEffort(Fixtures.DEEP ? 100 : 25))
                .check(new Subject(collector), (judge, part) -> {});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"lawful | " + ALL + " coverage", "no-addresses | " + FEATURES + ";supports counting"})
    void aLawfulCollectorPassesEveryJudgeInAFewProcesses(String quirk, String handshake) {
        try (ExternalCollector collector = start(quirk, handshake)) {
            Gate.Report report = check(collector, Fixtures.DEEP ? 500 : 20, 1);
            assertThat(report.failed() == null ? null : report.failed().finding())
                    .isNull();
            assertThat(report.passed().values()).allMatch(tally -> tally.trials() > 0);
            assertThat(report.passed().get(Judge.SMALL_HEAPS).trials()).isEqualTo(SmallHeaps.count(1));
            // It never uses an address again.
            assertThat(collector.reuses()).isZero();
            assertThat(collector.alwaysFreed()).isTrue();
            assertThat(collector.processes())
                    .isLessThanOrEqualTo(8 + report.total().endedEarly());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            short-copy | CONTENTS_PRESERVED | l.0.0 (1 pointer, 2000 data) has 0 in data word 1999 | l = mutable 1 2000; l:1999 = 7; repeat 2; l = immutable l; end; collect
            duplicates | SHARING_PRESERVED | by another path | a = mutable 0 0; b = immutable a a : 1*200; collect
            no-addresses-duplicates | SHARING_PRESERVED | compare as different | a = mutable 0 0; b = immutable a a; collect
            one-round | WEAK_KEPT_WHILE_ALIVE | reachable all the time | a = mutable 0 0; b = mutable 0 0; c = mutable 0 0; u = weak c a; v = weak b c; w = weak a b; drop b c; collect
            strong-values | WEAK_CLEARED_WHEN_DEAD | dead through a full collection | k = mutable 0 0; v = immutable k : 1*200; w = weak k v; big = mutable 200 0; drop k v; collect
            clears-late | WEAK_CLEARED_WHEN_DEAD | queued for its finaliser | k = mutable 0 0; w = weak k; finalise k; drop k; collect; k = take finalised
            finalises-early | FINALISED_ONCE | reachable all the time | k = mutable 0 0; finalise k; collect; j = take finalised
            finalises-twice | FINALISED_ONCE | has been queued before | k = mutable 0 0; finalise k; repeat 2; drop k; collect minor; k = take finalised; end
            never-finalises | FINALISED_ONCE | has not been queued | k = mutable 0 0; finalise k; drop k; collect; k = take finalised
            moves-pinned | PINS_HOLD | is now at | p = mutable 0 0; pin p; drop p; collect
            no-interior | AMBIGUOUS_ROOTS_HOLD | is lost | c = mutable 1 1; r = ambiguous c 2; collect
            hash-moves | HASH_IS_STABLE | had the hash | a = mutable 0 1; a:0 = hash a; collect as compacting; a:0 = hash a
            skips-last-slot | CONTENTS_PRESERVED | b (0 pointers, 0 data) has become null | a = mutable 0 0; b = mutable 0 0; collect
            last-words | NO_CRASH | with '# A fatal error', and the process ended with status 134 | collect
            cramped | SHARE_HONOURED | had no room | a = mutable 0 100; b = mutable 0 100
            hangs-collect | TERMINATES | with 'collect full' still unanswered | repeat 100; a = mutable 1 1; end; a.0 = a; collect; a.0 = null
            """)
    void aQuirkIsFoundAndNamed(String quirk, Invariant invariant, String detail, String statements) {
        try (ExternalCollector collector = start(quirk, ALL)) {
            Failure failure = collector.perform(trial(collector, statements)).failure();
            assertThat(failure).isNotNull();
            assertThat(failure.invariant()).as("%s", failure).isEqualTo(invariant);
            assertThat(failure.detail()).contains(detail);
        }
    }

    @Test
    void aCollectorMayDoWhatItsHandshakeAllows() {
        try (ExternalCollector late = start("clears-late", ALL.replace("guarantees weak-cleared-first", "lag 1"))) {
            assertThat(late.perform(trial(
                                    late,
                                    "k = mutable 0 0; w = weak k; finalise k; drop k; collect; k = take finalised"))
                            .failure())
                    .isNull();
        }
        try (ExternalCollector strong = start("strong-values", ALL + ";lag 1")) {
            String dead = "k = mutable 0 0; w = weak k; drop k; collect";
            assertThat(strong.perform(trial(strong, dead)).failure()).isNull();
            assertThat(strong.perform(trial(strong, dead + "; collect")).failure())
                    .isNotNull();
        }
    }

    @Test
    void aFullHeapIsCheckedAndThreadsThatShareAWordAreOrdered() {
        try (ExternalCollector collector = start("lawful", ALL)) {
            Outcome full = collector.perform(
                    trial(collector, "heap 131072; fill l 1 6; expect out-of-memory x = mutable 1 6; collect"));
            assertThat(full.failure()).isNull();
            assertThat(full.census().liveWords()).isEqualTo(131_072);
            assertThat(collector
                            .perform(trial(collector, "heap 131072; fill l 1 6; x = mutable 1 6"))
                            .failure()
                            .detail())
                    .startsWith("out of memory");
            assertThat(collector
                            .perform(
                                    trial(
                                            collector,
                                            "a = mutable 1 1; thread; a.0 = mutable 0 1; a.0:0 = 1; b = a.0; compare a:0 0; end; thread; a.0:0 = 2; a.0 = null; a:0 = 5; idle; end"))
                            .failure())
                    .isNull();
            assertThatThrownBy(() -> collector.perform(trial(collector, "collect as sliding")))
                    .hasMessageContaining("only compacting");
        }
    }

    @Test
    void aMistakeInTheAdapterIsNotTheCollectors() {
        try (ExternalCollector collector = start("first-field-only", ALL)) {
            assertThatThrownBy(() -> check(collector, 0, 0))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining("the adapter has a mistake in 'store' and 'load'");
        }
    }

    @Test
    void aHangInTheAdaptersTestIsWaitedForOnceAndNamesItsRequest() {
        try (ExternalCollector collector = start("hangs-store", ALL)) {
            Gate.Failed failed = check(collector, 0, 0).failed();
            assertThat(failed.trial().program().name()).isEqualTo("the adapter's test");
            assertThat(failed.failure().detail()).matches("with 'store [0-9 ]+' still unanswered.*");
        }
    }

    @Test
    void aFailureThatDoesNotRepeatIsCounted() {
        try (ExternalCollector collector = start("second-heap", ALL)) {
            Trial<Scenario> trial = trial(collector, "a = mutable 0 0; collect");
            assertThat(collector.perform(trial).failure()).isNull();
            ExternalShrinker.Repeats repeats =
                    ExternalShrinker.repeat(collector, new Runner(), Finding.of(trial, collector.perform(trial)));
            assertThat(repeats.runs()).isPositive();
            assertThat(repeats.failed()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            supports ephemerons | 'supports ephemerons' needs 'supports weak'
            supports out-of-memory | need 'minimum-heap BYTES'
            threshold large many | with a number from 1 to
            collection minor partial | is not full, minor or step
            """)
    void aHandshakeThatContradictsItselfIsRefused(String line, String cause) {
        assertThatThrownBy(() -> start("lawful", "retention precise;" + line))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(cause);
    }
}
