package org.gcref.models.handbook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.faults.FaultExample;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.models.report.ApplicableInvariants;
import org.gcref.models.report.Evidence;
import org.gcref.models.report.Proofs;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each invariant's example with its fault, and holds the handbook to the result, or writes it. */
@Tag("patched")
class HandbookTest {
    private static final Runner RUNNER = new Runner();
    private static final Map<String, String> SOURCES = Sources.all();
    private static final List<Proofs.Summary> PROOFS = Proofs.all();
    private static final Path EXAMPLES =
            Page.ROOT.resolve("models/src/main/resources/org/gcref/models").resolve(FaultExample.FILE);

    private static List<Page> pages() throws IOException {
        try (Stream<Path> files = Files.list(Page.of("handbook").file())) {
            return files.sorted().map(Page::new).toList();
        }
    }

    static Stream<Named<FaultExample>> examples() {
        return FaultExample.all().stream()
                .map(example -> Named.of(example.invariant().toString(), example));
    }

    @Test
    void eachInvariantHasOneExampleAndOneSection() throws IOException {
        assertThat(FaultExample.all())
                .as("the examples in %s", EXAMPLES)
                .extracting(FaultExample::invariant)
                .containsExactlyInAnyOrder(Invariant.values());
        assertThat(pages().stream().flatMap(page -> page.parts().keySet().stream()))
                .as("the generated parts of docs/handbook")
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Invariant.values()).map(Invariant::toString).toList());
    }

    @Test
    void theIndexLeadsToEachSection() throws IOException {
        Page index = Page.of("invariants.md");
        StringBuilder table = new StringBuilder("| family | invariants |\n| --- | --- |\n");
        for (Page page : pages()) {
            String path = "handbook/" + page.file().getFileName();
            table.append(page.parts().keySet().stream()
                    .map(name -> "[`" + name + "`](" + path + "#" + name.toLowerCase(Locale.ROOT) + ")")
                    .collect(Collectors.joining(
                            ", ",
                            "| ["
                                    + page.text()
                                            .lines()
                                            .findFirst()
                                            .orElseThrow()
                                            .substring(2) + "](" + path + ") | ",
                            " |\n")));
        }
        index.expect("index", "\n" + table + "\n");
    }

    @ParameterizedTest
    @MethodSource("examples")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void theSectionShowsWhatTheFaultDoes(FaultExample stored) throws IOException {
        String name = stored.invariant().toString();
        Page page = pages().stream()
                .filter(each -> each.parts().containsKey(name))
                .findFirst()
                .orElseThrow();
        // The searches take seconds in all, and no schedule is compared.
        if (stored.search().isPresent() && !Fixtures.DEEP && !Page.REGENERATE) {
            assertThat(page.parts().get(name))
                    .as(Page.STALE)
                    .startsWith(introduction(stored) + Markdown.fenced("gc", stored.program()));
            return;
        }
        Subject sound = Fixtures.subject(stored.fault().collector());
        Subject faulty = PatchedBuild.of(stored.fault().apply(SOURCES)).rebuild(sound);
        FaultExample example = stored;
        if (Page.REGENERATE && stored.run(RUNNER, faulty).isEmpty()) {
            example = ExampleSearch.replace(stored, faulty, RUNNER);
            Files.writeString(
                    EXAMPLES,
                    Files.readString(EXAMPLES)
                            .replaceFirst("(?m)^" + name + " .*\n(  .*\n)*", Matcher.quoteReplacement(example.text())));
        }
        Optional<Finding> finding = example.run(RUNNER, faulty);
        assertThat(finding).as("the example's failure: %s", Page.STALE).isPresent();
        if (Page.REGENERATE || Fixtures.DEEP) {
            assertThat(example.run(RUNNER, sound)).as("without the fault").isEmpty();
        }
        page.expect(
                name,
                introduction(example)
                        + Markdown.failure(finding.orElseThrow(), example.fault())
                        + picture(finding.orElseThrow()));
        if (example.invariant() == Invariant.NO_DATA_RACE) {
            new Page(Page.ROOT.resolve("README.md"))
                    .expect("counterexample", Markdown.failure(finding.orElseThrow(), example.fault()));
        }
    }

    private static String introduction(FaultExample example) {
        Invariant invariant = example.invariant();
        String needs = ApplicableInvariants.requirement(invariant);
        String proofs = PROOFS.stream()
                .filter(proof -> proof.proves(invariant))
                .map(proof -> "`" + proof.file() + "`")
                .collect(Collectors.joining(", "));
        return "## " + invariant + "\n\n"
                + "> " + invariant.statement() + "\n\n"
                + "- **Why.** " + invariant.reason() + "\n"
                + "- **Applies to** "
                + (needs.equals("nothing") ? "every collector" : "a collector with " + code(needs))
                + ApplicableInvariants.limit(invariant)
                        .map(limit -> ", " + code(limit))
                        .orElse("") + ".\n"
                + "- **Checked.** " + invariant.checks() + "\n"
                + (proofs.isEmpty()
                        ? ""
                        : "- **[Proved](../proofs.md) on a model**, wholly or in part: " + proofs + ".\n")
                + "\n**A mistake** (`" + example.fault() + "`, with `" + example.flags() + "`). "
                + example.fault().why() + "\n\n"
                + Markdown.diff(example.fault());
    }

    private static String code(String words) {
        return words.replaceAll("\\b[A-Z]\\w+\\.\\w+|singleThreaded", "`$0`");
    }

    /** A race has its threads' table already. Graphs are drawn only where no schedule can change them. */
    private static String picture(Finding finding) {
        Trial<Scenario> trial = finding.trial();
        if (Markdown.isRace(finding)) {
            return "";
        }
        boolean racing = trial.program().hasThreads()
                || trial.subject().workers() > 1
                || trial.subject().guarantees().concurrentCycles();
        return Evidence.of(finding, Runner.DEFAULT_PATIENCE)
                .map(evidence -> !racing && evidence.after().actual().differs()
                        ? Markdown.graphs(evidence.after())
                        : Markdown.words(evidence))
                .orElse("");
    }
}
