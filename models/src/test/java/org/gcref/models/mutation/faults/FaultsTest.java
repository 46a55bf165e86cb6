package org.gcref.models.mutation.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The gate must fail every faulty collector, for the right reason and with a short scenario. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("patched")
class FaultsTest {
    private static final Runner RUNNER = new Runner(Duration.ofSeconds(3), Probe.NONE);
    /** With all trials, so that what is reported first does not change when the default ones are chosen again. */
    private static final FaultRunner FAULT_RUNNER =
            new FaultRunner(RUNNER, Budget.all(1, Budget.PROGRAMS, Budget.OBJECTS));

    private static final FaultRunner BY_DEFAULT = new FaultRunner(RUNNER, Budget.quick(1));

    /** Unless the profile is deep, the first for each invariant and for each collector. */
    static Stream<Fault> faults() {
        Set<Object> seen = new HashSet<>();
        return Catalogue.all().stream().filter(fault -> {
            boolean newInvariant = seen.add(fault.invariant());
            return seen.add(fault.collector()) || newInvariant || Fixtures.DEEP;
        });
    }

    @ParameterizedTest
    @MethodSource("faults")
    void theGateCatches(Fault fault, @TempDir Path folder) throws IOException {
        Gate.Failed failed =
                FAULT_RUNNER.run(fault, Fixtures.subject(fault.collector())).orElseThrow();
        if (Fixtures.DEEP) {
            assertThat(BY_DEFAULT.run(fault, Fixtures.subject(fault.collector())))
                    .isPresent();
        }
        // On real threads a race can show as any of several violations.
        if (!failed.trial().isOnHardware()) {
            assertThat(failed.failure().invariant())
                    .as("%s", failed.failure())
                    .isEqualTo(fault.invariant().orElseThrow());
        }
        // Shrinking takes up to seconds for each.
        if (fault.lines().isPresent()
                && (Fixtures.DEEP
                        || fault.name().equals("torn-claim")
                        || (fault.collector().equals("cheney")
                                && !failed.trial().program().hasThreads()))) {
            Finding finding = FAULT_RUNNER.gate().shrink(failed, Duration.ofMinutes(10));
            assertThat(finding.trial().program().lines())
                    .as("%s", finding)
                    .hasSizeLessThanOrEqualTo(fault.lines().getAsInt());
            Outcome again = RUNNER.run(new Trial<>(
                    finding.trial().subject(),
                    Scenario.read(FailureFiles.save(finding, folder).file()),
                    finding.trial().schedule(),
                    finding.trial()
                            .search()
                            .map(search -> search.replaying(finding.schedule().token()))));
            // The gate adds to what a run says.
            String changes = finding.failure().detail().replaceFirst("(?s).*?(; changed since .*|$)", "$1");
            assertThat(again.failure().and(changes)).isEqualTo(finding.failure());
        }
    }

    @Test
    void everyInvariantAndEveryCollectorHasAFault() {
        assertThat(faults().flatMap(fault -> fault.invariant().stream())).contains(Invariant.values());
        assertThat(faults().map(Fault::collector))
                .containsAll(Fixtures.subjects().stream().map(Subject::name).toList());
    }

    @ParameterizedTest
    @EnumSource(Judge.class)
    void eachJudgeCanFailOnItsOwn(Judge judge) {
        String fault = switch (judge) {
            case LIBRARY -> "size-cut-to-32-bits";
            case SMALL_HEAPS -> "self-loop-not-threaded";
            case PROGRAMS -> "forgets-odd-word";
            case RACES -> "forwards-without-release";
            case CORPUS -> "unlock-without-release";
            case BOUNDARIES -> "size-cut-to-32-bits";
            case GENERATED_RACES -> "lookup-no-retry";
            case SAMPLED_RACES -> "chain-not-release";
            case SEARCH -> "last-spark-twice";
        };
        assertThat(FAULT_RUNNER
                        .gate()
                        .check(Fixtures.faulty(fault), Set.of(judge), (each, work) -> {})
                        .failed())
                .isNotNull();
    }

    @Test
    void everyFaultStillApplies() {
        Map<String, String> sources = Sources.all();
        assertThat(Catalogue.all()).extracting(Fault::name).doesNotHaveDuplicates();
        assertThat(Catalogue.all())
                .allSatisfy(fault -> assertThat(fault.apply(sources)).isNotEmpty());
    }

    @ParameterizedTest
    @CsvSource({"no such text, x, 0 times", "return, x, not once", "limit = to.end();, limit = ;, does not compile"})
    void aStaleFaultIsAnErrorAndNotACatch(String old, String replacement, String cause) {
        Fault stale = fault("cheney", "concurrent/policy/copy/BreadthFirstCopier.java", old, replacement);
        assertThatThrownBy(() -> FAULT_RUNNER.run(stale, Fixtures.subject("cheney")))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aFaultStaysInTheFileThatItNames() {
        Map<String, String> sources = Map.of("a/Named.java", "int other;", "a/Elsewhere.java", "int text;");
        assertThatThrownBy(() -> fault("cheney", "Named.java", "text", "edited").apply(sources))
                .hasMessageContaining("0 times");
        assertThat(fault("cheney", "Renamed.java", "text", "edited").apply(sources))
                .containsOnlyKeys("a/Elsewhere.java");
    }

    private static Fault fault(String collector, String file, String old, String replacement) {
        return FaultFile.parse(
                        "test", List.of("fault own in " + collector, "@ " + file, "- " + old, "+ " + replacement))
                .get(0);
    }

    @Test
    void aFailureThatIsThereAnywayIsNotACatch() {
        assertThatThrownBy(() ->
                        FAULT_RUNNER.run(Catalogue.named("skips-second-field"), Fixtures.faulty("skips-second-field")))
                .hasMessageContaining("without it");
    }

    @Test
    void aControlThatReachesTheExplorersLimitOnThreadsHasNotFailed() {
        Subject sound = Fixtures.subject("cheney").forExploring();
        Trial<Scenario> crowded = new Trial<>(
                sound, Fixtures.scenario("heap 256;repeat 70;thread;a = thunk;end;b = thunk;end"), Search.of(0, 0));
        assertThatThrownBy(() -> RUNNER.run(crowded)).hasMessageContaining("at most 64 threads");
        assertThatNoException().isThrownBy(() -> FAULT_RUNNER.requirePassWithoutFault(crowded, Judge.LIBRARY, sound));
    }

    @Test
    void aHarmlessEditSurvives() {
        Fault harmless = fault(
                "reference",
                "reference/ReferenceMutator.java",
                "storeData(index, value);",
                "storeData(index, +value);");
        assertThat(new FaultRunner(RUNNER, Budget.quick(1).withEffort(2)).run(harmless, Fixtures.subject("reference")))
                .isEmpty();
    }
}
