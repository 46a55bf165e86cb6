package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.report.Proofs;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Has Z3 check each proof, with the modes that the code has, and that it is not vacuous. */
@Execution(ExecutionMode.CONCURRENT)
class ProofsTest {
    static Stream<Model> models() {
        return Proofs.all().stream().map(proof -> Model.named(proof.name()));
    }

    static Stream<Model> untied() {
        return models().filter(model -> Tie.of(model.name()).isEmpty());
    }

    @ParameterizedTest
    @MethodSource("models")
    void theInvariantIsInductiveAndImpliesTheClaim(Model model) {
        assertThat(model.theory()).as("an axiom could make anything follow").doesNotContain("(assert");
        Proof proof = Proof.of(model);
        assertThat(proof.failures())
                .as("what Z3 cannot prove, with the modes %s", proof.modes())
                .isEmpty();
    }

    @ParameterizedTest
    @FieldSource("org.gcref.models.proofs.Tie#ALL_TIES")
    void everyTraceIsARunOfTheModelAndEveryStepIsInOne(Tie tie) {
        assertThat(Tying.of(tie).breaks().stream().limit(3)).isEmpty();
    }

    /** A tie shows the same of the others. */
    @ParameterizedTest
    @MethodSource("untied")
    void everyStepFiresInSomeRunAndTheTwinReachesAnUnsafeState(Model model) {
        Proof proof = Proof.of(model);
        assertThat(model.info("run").stream()
                        .flatMap(run -> Stream.of(run.split("\\s+", -1)))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(
                        model.steps().stream().map(Step::name).toList());
        assertThat(model.info("run")).allMatch(run -> proof.hasRun(run, "true"));
        assertThat(model.info("broken-run")).isNotEmpty().allMatch(run -> proof.hasRun(run, "(not (safe n))"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            marking | shortcut | (ite (= (select (value s) (hand s)) (seen s)) (write s (hand s) v) s) | (write s (hand s) v)
            local-heaps | move | (has-heap s t h) (= (home-of s o) (local h)) | (= (home-of s o) (local h))
            local-heaps | take | (select (vacant s) h) (next | (next
            recopying | finish | (is-linked s roots) (forall ((p Page)) | (forall ((p Page))
            remembered | release | (= (used n o) (survives s o)) | (not (used n o))
            """)
    void aWrongModelDoesNotProve(String name, String step, String right, String wrong) {
        Model model = Model.named(name);
        String text = model.transition(step).form().toString();
        assertThat(text).contains(right);
        assertThat(Proof.of(model).keeps(new Step(Form.parse(text.replace(right, wrong)))))
                .isFalse();
    }

    @Test
    void theSummariesAreTrueAndInTheManual() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("gcref.root"), "docs", "proofs.md"));
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/org/gcref/models/proofs"))) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".smt2")))
                    .containsExactlyInAnyOrderElementsOf(
                            Proofs.all().stream().map(Proofs.Summary::file).toList());
        }
        assertThat(Proofs.all()).allSatisfy(proof -> {
            assertThat(proof.tied()).isEqualTo(Tie.of(proof.name()).isPresent());
            assertThat(proof.invariants())
                    .isSubsetOf(Stream.of(Invariant.values())
                            .map(Invariant::toString)
                            .toList());
            assertThat(page).contains("| `" + proof.file() + "` | " + proof.claim() + " | " + proof.assumes() + " |");
        });
    }

    @Test
    void aRecordingThatFailsOrIsEmptyIsNoTie() {
        List<String> broken = new ArrayList<>();
        Recorder.traces(Search.of(0, 0), machine -> {}, broken::add);
        Recorder.traces(Search.of(0, 0), machine -> machine.signal("never").await(() -> false), broken::add);
        assertThat(broken)
                .satisfiesExactly(
                        first -> assertThat(first).contains("is empty"),
                        second -> assertThat(second).contains("run fails"));
    }
}
