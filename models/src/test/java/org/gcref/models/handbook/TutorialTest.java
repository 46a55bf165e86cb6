package org.gcref.models.handbook;

import static org.assertj.core.api.Assertions.assertThat;

import example.tutorial.Nursery;
import example.tutorial.TwoSpaces;
import example.tutorial.TwoWorkers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultFile;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tutorial's steps pass, and its mistakes fail as the page says. Under -Pdeep its own project runs every judge. */
@Tag("patched")
class TutorialTest {
    private static final Path PROJECT = Page.ROOT.resolve("models/examples/tutorial");
    private static final Page PAGE = Page.of("tutorial.md");
    private static final Gate GATE = new Gate(new Runner(), Budget.all(1, Budget.PROGRAMS, Budget.OBJECTS));

    static List<Subject> steps() {
        return Stream.of(new TwoSpaces(), new Nursery(), new TwoWorkers())
                .map(Subject::new)
                .toList();
    }

    static List<Fault> mistakes() {
        return FaultFile.read(PROJECT.resolve("mistakes.faults"));
    }

    @ParameterizedTest
    @MethodSource("steps")
    void eachStepPassesTheLibrary(Subject step) {
        assertThat(Fixtures.assertAllPass(
                        new Runner(),
                        Library.scenarios().stream()
                                .filter(scenario -> scenario.suits(step.guarantees()))
                                .<Supplier<Trial<Scenario>>>map(
                                        scenario -> () -> new Trial<>(step, scenario, OptionalLong.of(1)))
                                .iterator()))
                .isGreaterThan(20);
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void eachMistakeFailsAsThePageSays(Fault mistake) throws IOException {
        String file = mistake.edits().get(0).file();
        Subject faulty = PatchedBuild.of(
                        mistake.apply(Map.of(file, Files.readString(PROJECT.resolve(file)))), "example.tutorial.")
                .rebuild(steps().stream().filter(mistake::isIn).findFirst().orElseThrow());
        // Only the explorer looks for data races.
        Judge judge = mistake.invariant().orElseThrow() == Invariant.NO_DATA_RACE ? Judge.RACES : Judge.LIBRARY;
        Gate.Failed failed =
                GATE.check(faulty, Set.of(judge), (each, work) -> {}).failed();
        assertThat(failed).isNotNull();
        assertThat(failed.failure().invariant()).isEqualTo(mistake.invariant().orElseThrow());

        String diff = Markdown.diff(mistake);
        if (Page.REGENERATE) {
            PAGE.expect(mistake.name(), diff + Markdown.failure(GATE.shrink(failed, Duration.ofMinutes(1)), mistake));
        }
        assertThat(PAGE.parts().get(mistake.name()))
                .as(Page.STALE)
                .startsWith(diff)
                .contains("```text\n" + failed.failure().invariant() + " is violated");
    }

    @Test
    void thePagesCodeIsTheProjects() throws IOException {
        StringBuilder project = new StringBuilder();
        try (Stream<Path> files = Files.walk(PROJECT.resolve("src"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                project.append(Files.readString(file));
            }
        }
        assertThat(Pattern.compile("(?s)```java\n(.*?)```")
                        .matcher(PAGE.text())
                        .results()
                        .flatMap(match -> Stream.of(match.group(1).split("\n\n", -1))))
                .isNotEmpty()
                .allSatisfy(code -> assertThat(project).containsIgnoringWhitespaces(code));
    }
}
