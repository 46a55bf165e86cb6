package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.mutation.audit.Ordering;
import org.gcref.models.mutation.audit.Orderings;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.spec.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the manual in step with the product. */
class DocsTest {
    private static final Path DOCS = Path.of(System.getProperty("gcref.root"), "docs");

    private static String allPages() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> pages = Files.list(DOCS)) {
            for (Path page : pages.filter(Files::isRegularFile).toList()) {
                text.append(Files.readString(page));
            }
        }
        return text.toString();
    }

    @Test
    void thePackageMapNamesEveryPackageOfTheCollectorsAndTheJudges() throws IOException {
        String page = Files.readString(DOCS.resolve("architecture.md"));
        for (String module : List.of("concurrent", "models")) {
            Path root = DOCS.resolveSibling(module + "/src/main/java/org/gcref/" + module);
            try (Stream<Path> files = Files.walk(root)) {
                assertThat(files.filter(file -> file.endsWith("package-info.java"))
                                .map(file -> root.relativize(file.getParent())
                                        .toString()
                                        .replace(File.separatorChar, '.')
                                        .replaceFirst("^collectors.*", "collectors.*")))
                        .isNotEmpty()
                        .allSatisfy(name -> assertThat(page).contains("`" + name + "`"));
            }
        }
    }

    /** The deep profile runs the audit, and holds the page to its results. */
    @Test
    void theOrderingsPageHasACounterexampleOrACommentForEachOne() throws IOException {
        String page = Files.readString(DOCS.resolve("orderings.md"));
        List<Ordering> orderings = Orderings.in(Sources.all());
        assertThat(Pattern.compile("`[A-Z]\\w+\\.[a-z][\\w.]*`").matcher(page).results())
                .hasSameSizeAs(orderings);
        for (Ordering ordering : orderings) {
            if (!hasCounterexample(page, ordering.name(), ordering.access())) {
                assertThat(ordering.comment()).as("%s", ordering).isNotEmpty();
                assertThat(page.substring(page.indexOf("## With a comment alone")))
                        .contains("`" + ordering.name() + "`");
            }
        }
        if (Boolean.getBoolean("gcref.deep")) {
            Invocation audit = Invocation.of("audit", "--json");
            assertThat(audit.status()).isZero();
            assertThat(audit.rows())
                    .allSatisfy(row -> assertThat(hasCounterexample(
                                    page,
                                    row.get("ordering").asText(),
                                    row.get("access").asText()))
                            .as("%s", row)
                            .isEqualTo(row.get("needed").asBoolean()));
        }
    }

    private static boolean hasCounterexample(String page, String name, String access) {
        return page.lines()
                .anyMatch(line -> line.startsWith("| `" + access + "` |") && line.contains("`" + name + "`"));
    }

    /** A figure stands in one page, with its method. The README may only quote it. */
    @Test
    void theReadmesFiguresAreThoseOfThePagesThatItLinksTo() throws IOException {
        String figures = Files.readString(DOCS.resolveSibling("README.md"))
                .replaceFirst("(?s).*## Figures\n\n(.*?)\n## .*", "$1");
        Pattern number = Pattern.compile("\\d+(?:[.,]\\d+)*%?");
        assertThat(figures.split("\n(?=- )", -1)).isNotEmpty().allSatisfy(figure -> {
            StringBuilder pages = new StringBuilder();
            for (MatchResult link : Pattern.compile("\\(docs/([^)#]+)")
                    .matcher(figure)
                    .results()
                    .toList()) {
                pages.append(Files.readString(DOCS.resolve(link.group(1))));
            }
            assertThat(number.matcher(pages).results().map(MatchResult::group))
                    .containsAll(number.matcher(figure)
                            .results()
                            .map(MatchResult::group)
                            .toList());
        });
    }

    @Test
    void everyCollectorAndOptionIsDescribed() throws IOException {
        String pages = allPages();
        for (Collector collector : Registry.load("")) {
            assertThat(pages).contains("`" + collector.name() + "`");
            collector.options().forEach(option -> assertThat(pages).contains("`" + option.key() + "`"));
        }
    }

    @Test
    void everyExampleScenarioPasses(@TempDir Path folder) throws IOException {
        List<String> examples = Pattern.compile("(?s)```gc\n(.*?)```")
                .matcher(allPages())
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            Invocation run = Invocation.of("run", Files.writeString(folder.resolve("example.gc"), example));
            assertThat(run.status()).as("%s", run).isZero();
        });
    }
}
