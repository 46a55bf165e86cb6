package org.gcref.models.mutation.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the gate says of a faulty collector. */
@Tag("patched")
class FailuresTest {
    private static final Runner RUNNER = new Runner(Duration.ofSeconds(2), Probe.NONE);

    private static Subject cheneyWith(String file, String old, String replacement) {
        Fault fault = FaultFile.parse(
                        "test", List.of("fault own in cheney", "@ " + file + ".java", "- " + old, "+ " + replacement))
                .get(0);
        return PatchedBuild.of(fault.apply(Sources.all())).rebuild(Fixtures.subject("cheney"));
    }

    private static Finding check(Subject subject) {
        Gate gate = new Gate(RUNNER, Budget.quick(1));
        return gate.shrink(gate.check(subject).failed(), Duration.ofMinutes(10));
    }

    @Test
    void shrinkingThatIsStoppedKeepsTheSmallestSoFar() {
        Trial<Scenario> trial = new Trial<>(
                Fixtures.faulty("skips-second-field"),
                Fixtures.scenario("heap 640;" + "junk = thunk;".repeat(60)
                        + "leaf = mutable 0 1; pair = immutable null leaf; drop leaf; collect"));
        Outcome outcome = RUNNER.run(trial);
        Set<Integer> sizes = new TreeSet<>();
        for (int allowed : new int[] {0, 12, Integer.MAX_VALUE}) {
            AtomicInteger asked = new AtomicInteger();
            Finding finding = Shrinker.shrink(RUNNER.until(() -> asked.incrementAndGet() > allowed), trial, outcome);
            assertThat(RUNNER.run(finding.trial()).failure().detail())
                    .startsWith(finding.failure().detail().split(";", -1)[0]);
            sizes.add(finding.trial().program().lines().size());
        }
        assertThat(sizes).hasSize(3).contains(trial.program().lines().size());
    }

    @Test
    void aMonitorsFailureNamesTheLinesThatWroteWhatItRead() {
        Scenario scenario = Fixtures.scenario(
                "heap 256; a = mutable 2 0; a.1 = mutable 0 0; repeat 2; collect step; end; copy 1 from a.1 to a.0");
        Outcome outcome = RUNNER.run(new Trial<>(Fixtures.faulty("shift-skips-barrier"), scenario, OptionalLong.of(1)));
        assertThat(outcome.failure().toString())
                .startsWith("CLEAN-PAGES-CLOSED is violated: field 0 of the marked object at 1")
                .containsPattern("; heap\\[2] was last written at FieldMutator.java:\\d+")
                .containsPattern("; marks\\[0] was last written at MarkBits.java:\\d+");
    }

    @Test
    void aFailureNamesTheObjectAndItsPath() {
        Scenario scenario = Fixtures.scenario(
                "heap 64; leaf = mutable 0 1; pair = immutable null leaf; top = immutable pair; drop leaf pair; collect");
        Outcome outcome = RUNNER.run(new Trial<>(Fixtures.faulty("skips-second-field"), scenario));
        assertThat(outcome.failure().toString())
                .contains("; the pointer was last written at BreadthFirstCopier.java:")
                .startsWith(
                        "NOTHING-LOST is violated: after a collection, object top.0.1 (mutable 0 1) is lost: top.0.1 leads to 1, in reserve [1, 33)");
        assertThat(outcome.failure().line()).isEqualTo(6);
    }

    @Test
    void aStaleIndirectionIsBlamedAndNotTheRootThatLeadsToIt() {
        Subject subject = PatchedBuild.of(
                        Catalogue.named("update-skips-barrier").apply(Sources.all()))
                .rebuild(Fixtures.subject("parallel").withOneWorker().forExploring());
        Scenario scenario = Fixtures.scenario(
                "heap 512; lazy = thunk; repeat 3; collect; end; value = mutable 0 0; update lazy value; drop value; collect minor");
        assertThat(RUNNER.run(new Trial<>(subject, scenario)).failure().detail())
                .contains("it goes through the indirection at")
                .doesNotContain("the root was");
    }

    @ParameterizedTest
    @CsvSource({"collect, before a collection", "drop y, at the end"})
    void damageByTheMutatorIsNotBlamedOnACollection(String last, String when) {
        Subject subject = cheneyWith("BaseMutator", "memory.setOpaque(word, value);", "");
        assertThat(RUNNER.run(new Trial<>(subject, Fixtures.scenario("heap 64; x = mutable 0 1; x:0 = 5;" + last)))
                        .failure()
                        .toString())
                .startsWith("CONTENTS-PRESERVED is violated: " + when
                        + ", object x (mutable 0 1) at 1 has 0 in data word 0, not 5");
    }

    /** Each message must name the edited file. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        reads-past-copy     | was read while it was free \\(.*BreadthFirstCopier.java:\\d+.*it was freed at \\w+\\.java
        data-cut-to-32-bits | that word was last written at BreadthFirstCopier.java:\\d+
        stop-wakes-nobody   | waits for 'world restarted' \\(Safepoints.java:\\d+, from Safepoints.java:\\d+, from BaseMutator.java.*; safepoint\\[0] was last written at Safepoints.java
        loser-does-not-wait | the last read was of .*Forwarding.java:\\d+
        never-eager         | its header was last written at .*Scavenger.java:\\d+
        spins-on-a-thunk    | main runs \\(.*BreadthFirstCopier.java:\\d+
        """)
    void aMessageNamesTheLines(String fault, String pattern) {
        assertThat(new Gate(RUNNER, Budget.quick(1))
                        .check(Fixtures.faulty(fault))
                        .failed()
                        .failure()
                        .detail())
                .containsPattern(pattern);
    }

    @Test
    void anAwaitForAStoreThatIsLostIsTheCollectorsFault() {
        Subject subject = cheneyWith("BaseMutator", "memory.setOpaque(word, value);", "");
        assertThat(RUNNER.run(new Trial<>(
                                subject,
                                Fixtures.scenario(
                                        "heap 64; x = mutable 0 1; thread; x:0 = 1; end; thread; await x:0 == 1; end"),
                                OptionalLong.of(1)))
                        .failure()
                        .invariant())
                .isEqualTo(Invariant.READS_SEE_WRITES);
    }

    @Test
    void aStoreThatOnlyThreadsLoseIsFound() {
        Subject subject = cheneyWith(
                "BaseMutator",
                "memory.setOpaque(word, value);",
                "if (world.peekMutators().size() < 2) { memory.setOpaque(word, value); }");
        Finding finding = check(subject);
        assertThat(finding.failure().invariant()).isEqualTo(Invariant.READS_SEE_WRITES);
        assertThat(finding.trial().program().lines()).hasSizeLessThanOrEqualTo(10);
    }

    @Test
    void aHangThatTouchesNoMemoryIsReportedByTheWatchdog() {
        Finding finding = check(cheneyWith(
                "StopTheWorldHeap",
                "world.stopAndRun(() -> collectStopped(scope, 0));",
                "while (!Thread.currentThread().isInterrupted()) { java.util.concurrent.locks.LockSupport.park(); }"));
        assertThat(finding.failure().invariant()).isEqualTo(Invariant.TERMINATES);
        assertThat(finding.failure().detail()).contains("main is at StopTheWorldHeap.java:");
        assertThat(finding.trial().program().lines()).hasSizeLessThan(10);
    }

    @Test
    void aViolationThatTheCollectorSwallowsStillCounts() {
        String honest = "context.observer().afterCollection(copier.layout());";
        Subject subject = cheneyWith(
                "SemiSpacePlan",
                honest,
                "try { context.observer().afterCollection(Layout.TAIL_FIRST); } catch (RuntimeException e) { " + honest
                        + " }");
        assertThat(check(subject).failure().invariant()).isEqualTo(Invariant.EXACT_LAYOUT);
    }
}
