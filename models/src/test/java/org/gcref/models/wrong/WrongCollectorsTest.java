package org.gcref.models.wrong;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.check.Budget;
import org.gcref.models.check.FailureFiles;
import org.gcref.models.check.Finding;
import org.gcref.models.check.Gate;
import org.gcref.models.judge.Probe;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.Outcome;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Scenario;
import org.gcref.spec.Collector;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Layout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The gate must fail every wrong collector, for the right reason and with a short scenario. */
class WrongCollectorsTest {
    private static final Runner RUNNER = new Runner(Duration.ofSeconds(2), Probe.NONE);

    static List<Fault> faults() {
        return Stream.of(
                        CopierFaults.all(),
                        RuntimeFaults.all(),
                        CompactionFaults.all(),
                        ParallelFaults.all(),
                        CycleFaults.all(),
                        LocalFaults.all(),
                        MortalFaults.all())
                .flatMap(List::stream)
                .toList();
    }

    private static Finding check(Collector collector) {
        return new Gate(RUNNER, new Budget(1, 500, 2))
                .check(new Subject(collector), judge -> {})
                .finding();
    }

    @ParameterizedTest
    @MethodSource("faults")
    void theGateCatches(Fault fault, @TempDir Path folder) throws IOException {
        Finding finding = check(fault.collector());

        assertThat(finding).isNotNull();
        Invariant invariant = finding.failure().invariant();
        // A race can show as any of several violations.
        assertThat(invariant)
                .as("%s", finding)
                .isNotNull()
                .matches(found -> fault.invariant() == null || found == fault.invariant());
        assertThat(finding.trial().program().lines()).as("%s", finding).hasSizeLessThanOrEqualTo(fault.lines());

        Scenario saved = Scenario.read(FailureFiles.save(finding, folder));
        Outcome again = RUNNER.run(new Trial<>(
                finding.trial().subject(),
                saved,
                finding.trial().schedule(),
                finding.trial()
                        .search()
                        .map(search -> search.replaying(finding.schedule().token()))));
        assertThat(again.failure()).isEqualTo(finding.failure());
    }

    @Test
    void everyInvariantHasAFaultThatTripsIt() {
        assertThat(faults().stream().map(Fault::invariant)).contains(Invariant.values());
    }

    @Test
    void theCopierThatTheFaultsStartFromPasses() {
        assertThat(check(Sabotage.copier(NaiveCopier::new))).isNull();
    }

    @Test
    void aFailureNamesTheObjectAndItsPath() {
        Scenario scenario = Fixtures.scenario(
                "heap 64; leaf = mutable 0 1; pair = immutable null leaf; top = immutable pair; drop leaf pair; collect");
        Outcome outcome = RUNNER.run(new Trial<>(new Subject(CopierFaults.LOSES.collector()), scenario));
        assertThat(outcome.failure())
                .hasToString("NOTHING-LOST is violated: after a collection, object top.0.1 (mutable 0 1) is lost:"
                        + " top.0.1 leads to 1, in reserve [1, 33)");
        assertThat(outcome.failure().line()).isEqualTo(6);
    }

    @ParameterizedTest
    @CsvSource({"collect, before a collection", "drop y, at the end"})
    void damageByTheMutatorIsNotBlamedOnACollection(String last, String when) {
        Collector collector = Sabotage.mutator("storeData", mutator -> (given, real) -> null);
        Scenario scenario = Fixtures.scenario("heap 64; x = mutable 0 1; x:0 = 5;" + last);
        assertThat(RUNNER.run(new Trial<>(new Subject(collector), scenario)).failure())
                .hasToString("CONTENTS-PRESERVED is violated: " + when
                        + ", object x (mutable 0 1) at 1 has 0 in data word 0, not 5");
    }

    @Test
    void aHangThatTouchesNoMemoryIsReportedByTheWatchdog() {
        Collector collector = Sabotage.mutator("collect", mutator -> (given, real) -> {
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
            return null;
        });
        Finding finding = check(collector);
        assertThat(finding.failure().invariant()).isEqualTo(Invariant.TERMINATES);
        assertThat(finding.trial().program().lines()).hasSizeLessThan(10);
    }

    @Test
    void aViolationThatTheCollectorSwallowsStillCounts() {
        Collector collector = Sabotage.observer("cheney", "afterCollection", (given, real) -> {
            try {
                return real.apply(new Object[] {Layout.TAIL_FIRST});
            } catch (InvariantViolation swallowed) {
                return real.apply(given);
            }
        });
        assertThat(check(collector).failure().invariant()).isEqualTo(Invariant.EXACT_LAYOUT);
    }
}
