package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gcref.models.check.Registry;
import org.gcref.spec.Collector;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps the manual in step with the product. */
class DocsTest {
    private static final Path DOCS = Path.of(System.getProperty("gcref.root"), "docs");

    private static String allPages() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> pages = Files.list(DOCS)) {
            for (Path page : pages.toList()) {
                text.append(Files.readString(page));
            }
        }
        return text.toString();
    }

    @ParameterizedTest
    @EnumSource(Invariant.class)
    void theInvariantsPageStatesEachOne(Invariant invariant) throws IOException {
        assertThat(Files.readString(DOCS.resolve("invariants.md")))
                .contains("| `" + invariant + "` | " + invariant.statement() + " |");
    }

    @Test
    void everyCollectorAndOptionIsDescribed() throws IOException {
        String pages = allPages();
        for (Collector collector : Registry.load("")) {
            assertThat(pages).contains("`" + collector.name() + "`");
            collector.options().forEach(option -> assertThat(pages).contains("| `" + option.key() + "` |"));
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
