package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Has Z3 check each proof, and that it is not vacuous. Any answer but the expected one fails, "unknown" too. */
@Execution(ExecutionMode.CONCURRENT)
class ProofsTest {
    static Stream<Model> models() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/org/gcref/models/proofs"))) {
            List<Model> models = files.map(
                            file -> Model.named(file.getFileName().toString().replace(".smt2", "")))
                    .toList();
            assertThat(models).hasSize(6);
            return models.stream();
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void theInvariantIsInductiveAndImpliesSafety(Model model) {
        assertThat(model.text()).as("an axiom could make anything follow").doesNotContain("(assert");
        assertThat(model.check("(and (init s) (not (invariant s)))"))
                .as("at the start")
                .isEqualTo("unsat");
        assertThat(model.steps())
                .isNotEmpty()
                .allSatisfy(step ->
                        assertThat(model.check(breaks(model, step))).as(step).isEqualTo("unsat"));
        assertThat(model.check("(and (invariant s) (not (safe s)))"))
                .as("safety")
                .isEqualTo("unsat");
    }

    private static String breaks(Model model, String transition) {
        return "(and (invariant s) (" + model.relation(transition) + " s n t) (not (invariant n)))";
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyTransitionFiresInSomeRun(Model model) {
        List<List<String>> runs = model.runs("run");
        assertThat(runs.stream().flatMap(List::stream).distinct()).containsExactlyInAnyOrderElementsOf(model.steps());
        assertThat(runs)
                .allSatisfy(run ->
                        assertThat(model.checkRun(run, "true")).as("%s", run).isEqualTo("sat"));
    }

    @ParameterizedTest
    @MethodSource("models")
    void theBrokenTwinReachesAnUnsafeState(Model model) {
        List<List<String>> runs = model.runs("broken-run");
        assertThat(runs.stream().flatMap(List::stream)).isNotEmpty().containsAll(model.twins());
        assertThat(runs)
                .allSatisfy(run -> assertThat(model.checkRun(run, "(not (safe n))"))
                        .as("%s", run)
                        .isEqualTo("sat"));
    }
}
