package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Registry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** What every build has time for: it parses each of the manual's uses of gcref, and runs the quick ones. {@link DocsScriptsTest} runs all. */
class DocsCommandsTest {
    static Stream<String> arguments() throws IOException {
        return DocsCommands.scripts().stream()
                .flatMap(List::stream)
                .map(DocsCommands.Command::text)
                .filter(text -> text.contains("./gcref "))
                .map(text -> text.replaceFirst(".*\\./gcref ", ""))
                .distinct();
    }

    @Test
    void everyCommandParsesAndNamesWhatExists() throws IOException {
        // A word such as FILE is for the reader to replace.
        Set<String> collectors = new HashSet<>(Set.of("nursery", "NAME"));
        Registry.load("").forEach(collector -> collectors.add(collector.name()));
        CommandLine gcref = new CommandLine(Main.class);
        assertThat(arguments()).hasSizeGreaterThan(30).allSatisfy(arguments -> {
            List<String> words = List.of(arguments.split(" +", -1));
            gcref.parseArgs(
                    words.stream().map(word -> word.replace("SEED", "1")).toArray(String[]::new));
            for (int at = 1; at < words.size(); at++) {
                if (words.get(at - 1).equals("--collector")) {
                    assertThat(collectors).contains(words.get(at));
                } else if (words.get(at).matches("(models|concurrent)/src/.*")) {
                    assertThat(DocsLinksTest.ROOT.resolve(words.get(at))).exists();
                }
            }
        });
    }

    static Stream<String> quick() throws IOException {
        return arguments().filter(text -> text.matches("(list|explain|faults --list)((?!--run|--classpath).)*"));
    }

    @ParameterizedTest
    @MethodSource("quick")
    void itRuns(String arguments) {
        Invocation run = Invocation.of((Object[]) arguments.split(" +", -1));
        assertThat(run.status()).as("%s", run).isZero();
    }
}
