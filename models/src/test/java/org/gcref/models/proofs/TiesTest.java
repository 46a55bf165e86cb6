package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.spec.machine.Machine;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The explorer's traces of the real classes are runs of the proved models, and those of reordered classes are not. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("patched")
class TiesTest {
    private static final Search ALL = Search.of(Search.ALL, 0);

    /** Z3's answer for each trace of a body, as the given edits leave it. */
    @SuppressWarnings("unchecked") // Every body is one.
    private static Stream<String> replay(Map<String, String> edited, String body, String variant) {
        BiConsumer<Machine, String> race = PatchedBuild.of(edited, Bodies.class.getName())
                .make(Bodies.class.getName() + "$" + body, BiConsumer.class);
        // A faulty class is only followed until its first trace that is no run.
        Search sampled = Search.of(16, 0).sampling(Fixtures.DEEP ? 200 : edited.isEmpty() ? 3 : 8, Fixtures.SEED);
        Set<List<Recorder.Event>> traces =
                Recorder.traces(body.equals("Collecting") ? sampled : ALL, machine -> race.accept(machine, variant));
        System.out.printf("%s, %s: %d traces%n", body, variant, traces.size());
        return traces.stream().map(trace -> switch (body) {
            case "Claiming" -> Ties.claiming(trace, variant).check();
            case "Collecting" -> Ties.termination(trace).checkStepwise();
            default -> Ties.barrier(trace).checkStepwise();
        });
    }

    @ParameterizedTest
    @CsvSource({
        "Claiming, LOCK",
        "Claiming, CAS",
        "Claiming, NONE",
        "Collecting, local",
        "Collecting, oldest",
        "Storing, conditional",
        "Storing, always"
    })
    void everyTraceIsARunOfTheModel(String body, String variant) {
        assertThat(replay(Map.of(), body, variant)).hasSizeGreaterThan(2).containsOnly("sat");
    }

    @ParameterizedTest
    @CsvSource({
        "forwards-before-copying, Claiming, LOCK",
        "torn-claim, Claiming, CAS",
        "works-uncounted, Collecting, local",
        "dirties-before-store, Storing, conditional",
        "clears-after-scan, Storing, always"
    })
    void reorderingTheCodeBreaksTheTie(String fault, String body, String variant) {
        assertThat(replay(Catalogue.named(fault).apply(Sources.all()), body, variant)
                        .anyMatch("unsat"::equals))
                .isTrue();
    }
}
