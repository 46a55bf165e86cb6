package org.gcref.models.harness.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;

/** Saves a finding as a scenario file, and says how to run it again. */
public final class FailureFiles {
    private FailureFiles() {}

    /**
     * Where a scenario is.
     *
     * @param isNew false if an earlier run had left the same text there
     */
    public record Saved(Path file, boolean isNew) {}

    /** Writes the scenario into a folder, under a name that no other file has. */
    public static Saved save(Finding finding, Path folder) throws IOException {
        String stem = stem(finding);
        byte[] text = (String.join("\n", finding.trial().program().lines()) + "\n").getBytes(StandardCharsets.UTF_8);
        Files.createDirectories(folder);
        for (int number = 1; ; number++) {
            Path file = folder.resolve(stem + (number == 1 ? "" : "-" + number) + ".gc");
            try {
                return new Saved(WholeFiles.write(file, text, StandardOpenOption.CREATE_NEW), true);
            } catch (FileAlreadyExistsException taken) {
                if (Files.isRegularFile(file)
                        && Files.size(file) == text.length
                        && Arrays.equals(Files.readAllBytes(file), text)) {
                    return new Saved(file, false);
                }
            }
        }
    }

    /** Saves a shrunk scenario in place of the one that it came from, unless that was an earlier run's. */
    public static Saved replace(Saved larger, Finding smaller, Path folder) throws IOException {
        Saved saved = save(smaller, folder);
        if (!larger.isNew() || saved.file().equals(larger.file())) {
            return saved;
        }
        if (saved.isNew() && String.valueOf(larger.file().getFileName()).startsWith(stem(smaller))) {
            Files.move(saved.file(), larger.file(), StandardCopyOption.ATOMIC_MOVE);
            return larger;
        }
        Files.deleteIfExists(larger.file());
        return saved;
    }

    private static String stem(Finding finding) {
        Invariant invariant = finding.failure().invariant();
        return (finding.trial().subject().name() + "-" + (invariant == null ? "expectation" : invariant))
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
    }

    /**
     * The shell command that runs a saved finding again.
     *
     * @param launcher the word that starts gcref
     * @param extra arguments to add at the end
     */
    public static String command(String launcher, Finding finding, Path file, List<String> extra) {
        Trial<Scenario> trial = finding.trial();
        Exploration.Counterexample schedule = finding.schedule();
        List<String> words = new ArrayList<>(List.of(
                launcher,
                schedule == null ? "run" : "explore",
                file.toString(),
                "--collector",
                trial.subject().name()));
        trial.subject()
                .settings()
                .explicit()
                .forEach((key, value) -> words.addAll(List.of("--set", key + "=" + value)));
        trial.schedule().ifPresent(seed -> words.addAll(List.of("--schedule", Long.toString(seed))));
        if (schedule != null) {
            words.addAll(trial.search().filter(Search::weak).isPresent() ? List.of() : List.of("--memory", "sc"));
            words.addAll(List.of("--replay", schedule.token()));
        }
        words.addAll(extra);
        return words.stream().map(FailureFiles::quote).collect(Collectors.joining(" "));
    }

    /** Saves a finding under {@code target/failures}, and makes the error that a test reports it with. */
    public static AssertionError asTestFailure(Finding finding, List<String> extra) {
        try {
            Path file = save(finding, Path.of("target", "failures").toAbsolutePath())
                    .file();
            return new AssertionError(finding + "\nreproduce: " + command("./gcref", finding, file, extra));
        } catch (IOException e) {
            return new AssertionError(finding.toString(), e);
        }
    }

    private static String quote(String word) {
        return word.matches("[A-Za-z0-9_./=:,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
