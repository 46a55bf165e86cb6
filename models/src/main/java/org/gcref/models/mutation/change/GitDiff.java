package org.gcref.models.mutation.change;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.program.BadInput;

/**
 * The Java files of a working tree that differ from a commit, new and uncommitted ones too.
 *
 * @param files where each is, by its path below the root of the packages
 */
public record GitDiff(ChangedLines lines, Map<String, Path> files) {
    private static final Pattern HUNK =
            Pattern.compile("@@ -[0-9]+(?:,([0-9]+))? \\+([0-9]+)(?:,([0-9]+))? @@.*", Pattern.DOTALL);
    private static final Pattern PACKAGE = Pattern.compile("(?m)^\\s*package\\s+([\\w.]+)\\s*;");
    private static final String JAVA = ":(top,glob)**/*.java";

    /**
     * Asks git, in the repository that a folder is in.
     *
     * @throws BadInput if there is no git, no repository or no such commit
     */
    public static GitDiff against(String ref, Path folder) {
        Path top = Path.of(git(folder, "rev-parse", "--show-toplevel")
                .orElseThrow(() -> new BadInput("gcref: --changed reads a git diff, and " + folder.toAbsolutePath()
                        + " is in no git repository that git will open"))
                .replaceFirst("\\r?\\n$", ""));
        String commit = git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", ref + "^{commit}")
                .orElseThrow(() ->
                        new BadInput("gcref: --changed compares with '" + ref + "', which is no commit in " + top))
                .strip();
        Map<Path, Set<Integer>> written = new TreeMap<>();
        Map<Path, Set<Integer>> touched = new TreeMap<>();
        // Whatever the user's configuration says, the output has to be the plain one.
        readHunks(
                top,
                required(git(
                        top,
                        "-c",
                        "core.quotePath=false",
                        "diff",
                        "--no-color",
                        "--no-ext-diff",
                        "--no-textconv",
                        "--no-relative",
                        "--unified=0",
                        "--inter-hunk-context=0",
                        "--ignore-space-change",
                        "--find-renames",
                        "--dst-prefix=b/",
                        commit,
                        "--",
                        JAVA)),
                written,
                touched);
        for (String name : required(git(top, "ls-files", "-z", "--others", "--exclude-standard", "--", JAVA))
                .split("\0", -1)) {
            if (!name.isEmpty()) {
                Set<Integer> all =
                        range(1, (int) text(top.resolve(name)).lines().count());
                written.put(top.resolve(name), all);
                touched.put(top.resolve(name), all);
            }
        }
        Map<String, Path> files = new TreeMap<>();
        Map<String, Set<Integer>> writtenBySource = new TreeMap<>();
        Map<String, Set<Integer>> touchedBySource = new TreeMap<>();
        touched.forEach((file, numbers) -> {
            String source = sourcePath(file);
            files.put(source, file);
            touchedBySource.put(source, numbers);
            writtenBySource.put(source, written.getOrDefault(file, Set.of()));
        });
        return new GitDiff(new ChangedLines(writtenBySource, touchedBySource), files);
    }

    private static void readHunks(
            Path top, String diff, Map<Path, Set<Integer>> written, Map<Path, Set<Integer>> touched) {
        Path file = null;
        int inHunk = 0;
        for (String line : diff.split("\n", -1)) {
            Matcher hunk = HUNK.matcher(line);
            if (inHunk > 0) {
                inHunk -= line.startsWith("\\") ? 0 : 1;
            } else if (line.startsWith("+++ ")) {
                file = line.startsWith("+++ b/")
                        ? top.resolve(line.substring("+++ b/".length()).replaceFirst("\t$", ""))
                        : null;
            } else if (hunk.matches()) {
                int first = number(hunk, 2);
                int count = number(hunk, 3);
                inHunk = number(hunk, 1) + count;
                if (file != null) {
                    written.computeIfAbsent(file, absent -> new TreeSet<>()).addAll(range(first, count));
                    touched.computeIfAbsent(file, absent -> new TreeSet<>())
                            .addAll(range(first, count == 0 ? 2 : count));
                }
            }
        }
    }

    /** A count that is left out is 1. */
    private static int number(Matcher hunk, int group) {
        return Integer.parseInt(Objects.requireNonNullElse(hunk.group(group), "1"));
    }

    private static Set<Integer> range(int first, int count) {
        return IntStream.range(first, first + count).boxed().collect(Collectors.toSet());
    }

    private static String sourcePath(Path file) {
        Matcher declared = PACKAGE.matcher(text(file));
        return (declared.find() ? String.valueOf(declared.group(1)).replace('.', '/') + "/" : "") + file.getFileName();
    }

    static String text(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw BadInput.unreadable(file, e);
        }
    }

    private static String required(Optional<String> output) {
        return output.orElseThrow(
                () -> new BadInput("gcref: git could not list the changes; see what git status says"));
    }

    /** What git prints; nothing if it fails. */
    private static Optional<String> git(Path folder, String... arguments) {
        List<String> command = new ArrayList<>(List.of("git"));
        command.addAll(List.of(arguments));
        try {
            Process git = new ProcessBuilder(command)
                    .directory(folder.toAbsolutePath().toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            git.getOutputStream().close();
            String output = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return git.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
        } catch (IOException e) {
            throw new BadInput(
                    "gcref: --changed needs git, which cannot be run; install it, or check without --changed");
        }
    }
}
