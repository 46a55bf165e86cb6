package org.gcref.models.harness.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Probe;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The gate in small pieces, for PIT, which runs the quickest that covers a mutant first. */
@EnabledIfSystemProperty(named = "gcref.mutation", matches = "true")
class MutationTest {
    private static final Runner RUNNER = new Runner(Duration.ofSeconds(2), Probe.NONE);
    private static final List<String> SEQUENTIAL =
            List.of("reference", "cheney", "tail-copy", "tail-compact", "compact", "dual-mode", "appel");

    static Stream<Arguments> pieces() {
        return Stream.concat(SEQUENTIAL.stream(), Stream.of("parallel"))
                .flatMap(name -> Stream.of(Judge.LIBRARY, Judge.PROGRAMS).map(judge -> Arguments.of(name, judge)));
    }

    @ParameterizedTest
    @MethodSource("pieces")
    void passes(String collector, Judge judge) {
        Gate gate = new Gate(RUNNER, Budget.all(Fixtures.SEED, 150, 0));
        List<Supplier<Trial<Scenario>>> trials = new ArrayList<>();
        gate.trials(judge, Fixtures.subject(collector).withOneWorker()).forEachRemaining(trials::add);

        assertThat(RUNNER.firstFailure(trials.iterator(), outcome -> {})).isEmpty();
    }
}
