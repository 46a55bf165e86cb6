package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gcref.models.program.scenario.Library;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each proof depends on: the parts of its steps, and the modes of its accesses. */
@Execution(ExecutionMode.CONCURRENT)
@EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
class ModelMutantsTest {
    private static final String MODELS = "org.gcref.models.proofs.ProofsTest#models";

    /** The mutants that still prove, and still have the code's traces or the file's runs. */
    static List<String> survivors(Model model) {
        Proof proof = Proof.of(model);
        List<List<Replay.Access>> traces = Tie.of(model.name())
                .map(tie -> tie.traces(Map.of(), broken -> {}))
                .orElse(List.of());
        return model.steps().stream()
                .flatMap(step -> Mutant.of(model, step).stream())
                .filter(mutant -> proof.keeps(mutant.step())
                        && (mutant.isWider() || stillRuns(model.with(mutant.step()), traces)))
                .map(mutant -> model + ": " + mutant)
                .toList();
    }

    private static boolean stillRuns(Model model, List<List<Replay.Access>> traces) {
        if (traces.isEmpty()) {
            Proof proof = new Proof(model, Map.of());
            return model.info("run").stream().allMatch(run -> proof.hasRun(run, "true"))
                    && model.info("broken-run").stream().allMatch(run -> proof.hasRun(run, "(not (safe n))"));
        }
        try (Replay replay = new Replay(model)) {
            return traces.stream().allMatch(trace -> replay.failure(trace).isEmpty());
        }
    }

    @ParameterizedTest
    @MethodSource(MODELS)
    void everyMutantFailsOrIsListedWithItsReason(Model model) {
        assertThat(survivors(model))
                .containsExactlyInAnyOrderElementsOf(Library.resource("proofs/harmless-mutants.txt").stream()
                        .filter(line -> line.startsWith("  " + model + ": "))
                        .map(String::strip)
                        .toList());
    }

    /** A line of the manual for each access of the code that orders something, and with which weaker the proof still holds. */
    static List<String> unneeded(Model model) {
        Proof proof = Proof.of(model);
        List<String> rows = new ArrayList<>();
        for (Step step : model.steps()) {
            Mode mode = proof.modes().getOrDefault(step.name(), Mode.PLAIN);
            // A signal and a cell have one mode, and a CAS that fails has that of one that wins.
            boolean fixed = step.method().isEmpty()
                    || step.name().matches(".*\\.(lose|listen|wake|offerWork|table|grow.publish)");
            if (!fixed && mode.compareTo(Mode.OPAQUE) > 0) {
                Mode weaker = step.kind().equals("fence")
                        ? Mode.ABSENT
                        : step.kind().equals("update") ? Mode.TORN : mode == Mode.VOLATILE ? Mode.ORDERED : Mode.OPAQUE;
                if (proof.with(step, weaker).keeps(step)) {
                    rows.add("- `%s`: %s to %s".formatted(step, words(step, mode), words(step, weaker)));
                }
            }
        }
        return rows;
    }

    private static String words(Step step, Mode mode) {
        return mode == Mode.ORDERED
                ? step.kind().equals("read") ? "acquire" : "release"
                : mode != Mode.VOLATILE
                        ? mode.toString()
                        : switch (step.kind()) {
                            case "update" -> "atomic";
                            case "fence" -> "fence";
                            default -> "volatile";
                        };
    }

    @ParameterizedTest
    @MethodSource(MODELS)
    void theManualListsTheOrderingsThatAProofDoesNotNeed(Model model) throws IOException {
        assertThat(Files.readAllLines(Path.of(System.getProperty("gcref.root"), "docs", "proofs.md")).stream()
                        .filter(line -> model.steps().stream().anyMatch(step -> line.startsWith("- `" + step + "`: "))))
                .containsExactlyInAnyOrderElementsOf(unneeded(model));
    }
}
