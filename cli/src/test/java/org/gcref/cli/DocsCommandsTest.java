package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Parses every command in the manual, and runs those in its shell blocks: the quick ones, or under -Pdeep all. */
class DocsCommandsTest {
    private static final Path ROOT = DocsLinksTest.ROOT;
    private static final Path TUTORIAL = ROOT.resolve("models/examples/tutorial");

    private static final Pattern BLOCK = Pattern.compile("(?s)```(sh|yaml)\n(.*?)```");
    private static final Pattern LINE = Pattern.compile("(?m)^ *((?:\\./gcref|mvn|make) [^#\n]*)");
    private static final Pattern INLINE = Pattern.compile("`((?:\\./gcref|mvn|make) [^`]*)`");

    /** A word that the reader is to replace, such as FILE. An invariant's name has a hyphen. */
    private static final Pattern PLACEHOLDER = Pattern.compile("[A-Z]+(\\.gc)?");

    private static final Set<String> WRITTEN = Set.of("--report", "--corpus", "--output", "--junit", "--chart");

    private record Command(List<String> words, boolean isInShell) {
        static Command of(String text, boolean isInShell) {
            return new Command(List.of(text.strip().split("\\s+", -1)), isInShell);
        }

        List<String> after(String flag) {
            return IntStream.range(1, words.size())
                    .filter(at -> words.get(at - 1).equals(flag))
                    .mapToObj(words::get)
                    .filter(word -> !PLACEHOLDER.matcher(word).matches())
                    .toList();
        }

        @Override
        public String toString() {
            return String.join(" ", words);
        }
    }

    private static List<Command> commands(String program) throws IOException {
        List<Command> commands = new ArrayList<>();
        for (Path page : DocsLinksTest.pages()) {
            String text = Files.readString(page);
            INLINE.matcher(text).results().forEach(inline -> commands.add(Command.of(inline.group(1), false)));
            for (MatchResult block : BLOCK.matcher(text).results().toList()) {
                String lines = block.group(2).replaceAll("\\$\\{\\{.*?}}", "1").replaceAll("\n +--", " --");
                LINE.matcher(lines)
                        .results()
                        .forEach(line -> commands.add(
                                Command.of(line.group(1), block.group(1).equals("sh"))));
            }
        }
        return commands.stream()
                .filter(command -> command.words().get(0).equals(program))
                .distinct()
                .toList();
    }

    @Test
    void everyCommandParsesAndNamesWhatExists() throws IOException {
        Set<String> collectors = new HashSet<>(Set.of("nursery"));
        Registry.load("").forEach(collector -> collectors.add(collector.name()));
        CommandLine gcref = new CommandLine(Main.class);
        assertThat(commands("./gcref")).hasSizeGreaterThan(30).allSatisfy(command -> {
            try {
                gcref.parseArgs(command.words().stream()
                        .skip(1)
                        .map(word -> PLACEHOLDER.matcher(word).matches() ? "1" : word)
                        .toArray(String[]::new));
            } catch (CommandLine.MissingParameterException onlyMentioned) {
                assertThat(command.isInShell()).as("%s", onlyMentioned).isFalse();
            }
            assertThat(collectors).containsAll(command.after("--collector"));
            command.words().stream()
                    .filter(word -> word.matches("(models|concurrent)/src/.*"))
                    .forEach(path -> assertThat(ROOT.resolve(path)).exists());
        });
    }

    @Test
    void theBuildCommandsNameWhatExists() throws IOException {
        String poms = Files.readString(ROOT.resolve("pom.xml")) + Files.readString(ROOT.resolve("models/pom.xml"));
        assertThat(commands("mvn")).isNotEmpty().allSatisfy(command -> {
            command.after("-pl")
                    .forEach(module -> assertThat(ROOT.resolve(module)).isDirectory());
            command.words().stream()
                    .filter(word -> word.startsWith("-P"))
                    .forEach(profile -> assertThat(poms).contains("<id>" + profile.substring(2) + "</id>"));
        });
        assertThat(commands("make"))
                .isNotEmpty()
                .allSatisfy(command -> command.after("-C")
                        .forEach(folder -> assertThat(ROOT.resolve(folder).resolve("Makefile"))
                                .exists()));
    }

    /** Not the build that this test is part of, nor those that it does for the examples, nor PIT's half hour. */
    static Stream<Command> builds() throws IOException {
        return Stream.concat(commands("mvn").stream(), commands("make").stream())
                .filter(Command::isInShell)
                .filter(command -> !command.toString().matches(".*( verify| install|TwoSpacesTest|-Pmutation).*"));
    }

    @ParameterizedTest
    @MethodSource("builds")
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void itBuildsInACopy(Command command, @TempDir Path folder) throws IOException, InterruptedException {
        try (Stream<Path> files = Files.walk(ROOT)) {
            for (Path file : files.map(ROOT::relativize)
                    .filter(file -> !file.toString().matches("(.*/)?(target|\\.git)(/.*)?"))
                    .toList()) {
                Files.copy(ROOT.resolve(file), folder.resolve("copy").resolve(file));
            }
        }
        Path output = folder.resolve("output");
        Process build = new ProcessBuilder(command.words())
                .directory(folder.resolve("copy").toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(build.waitFor()).as("%s", Files.readString(output)).isZero();
        } finally {
            build.destroyForcibly();
        }
    }

    static Stream<Command> runnable() throws IOException {
        return commands("./gcref").stream()
                .filter(command -> command.isInShell() && !command.words().contains("--exec"))
                .filter(command -> command.words().stream().noneMatch(PLACEHOLDER.asMatchPredicate()))
                .filter(command -> Boolean.getBoolean("gcref.deep")
                        || command.toString().matches("\\S+ (list|explain|faults --list)((?!--run|--classpath).)*"));
    }

    /** What it writes goes to a temporary folder, and a search of minutes is cut to seconds. */
    @ParameterizedTest
    @MethodSource("runnable")
    void itRuns(Command command, @TempDir Path folder) throws IOException {
        List<Object> arguments = new ArrayList<>();
        for (int at = 1; at < command.words().size(); at++) {
            String flag = command.words().get(at - 1);
            String word = command.words().get(at);
            if (WRITTEN.contains(flag)) {
                arguments.add(folder.resolve(flag.substring(2)));
            } else if (flag.equals("--into")) {
                arguments.add(Files.copy(ROOT.resolve(word), folder.resolve("page.md")));
            } else if (flag.equals("--minutes")) {
                arguments.add("0.1");
            } else if (flag.equals("--classpath")) {
                arguments.add(compileTutorial(folder) + File.pathSeparator + TUTORIAL.resolve("src/main/resources"));
            } else {
                arguments.add(word.replaceFirst("^~/my-collector", Matcher.quoteReplacement(TUTORIAL.toString()))
                        .replaceFirst("^(?=models/)", Matcher.quoteReplacement(ROOT + "/")));
            }
        }
        Invocation run = Invocation.of(arguments.toArray());
        // What --changed can reach depends on the edits in this checkout.
        assertThat(run.status()).as("%s", run).isIn(0, command.words().contains("--changed") ? 3 : 0);
    }

    private static Path compileTutorial(Path folder) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
        try (Stream<Path> files = Files.walk(TUTORIAL.resolve("src/main/java"))) {
            files.filter(Files::isRegularFile).forEach(file -> arguments.add(file.toString()));
        }
        assertThat(PatchedBuild.compiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return folder;
    }
}
