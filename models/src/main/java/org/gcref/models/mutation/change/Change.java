package org.gcref.models.mutation.change;

import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.GuidedJudges;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;

/** A diff, and the collectors that run what it has changed. */
public final class Change {
    private static final String OWN = "org/gcref/";
    private static final String SPEC = OWN + "spec/";

    private final GitDiff diff;
    private final List<GuidedJudges> searches = new ArrayList<>();

    /**
     * Picks the collectors, by replaying the corpus of each that has a changed file, and shares a minute among them. If
     * none enters a changed method it picks them all, so that the search may find a way.
     *
     * @throws BadInput if a collector was built before the change
     */
    public Change(GitDiff diff, List<Subject> subjects, Runner runner, Budget budget) {
        this.diff = diff;
        Function<Subject, Fuzzer> fresh = subject ->
                new Fuzzer(subject, Corpus.shippedWith(subject.collector()), diff.lines(), budget.searchSeed());
        List<Fuzzer> having = subjects.stream()
                .map(fresh)
                .filter(fuzzer -> !filesOf(fuzzer).isEmpty() || !untraced().isEmpty())
                .toList();
        having.forEach(this::requireBuilt);
        List<Fuzzer> running = having.size() == 1 || !untraced().isEmpty()
                ? having
                : having.stream().filter(fuzzer -> enters(fuzzer, runner)).toList();
        List<Fuzzer> picked = running.isEmpty() ? having : running;
        for (Fuzzer fuzzer : picked) {
            searches.add(new GuidedJudges(fresh.apply(fuzzer.subject()), budget, Budget.workOnAChange(picked.size())));
        }
    }

    private static boolean enters(Fuzzer fuzzer, Runner runner) {
        return fuzzer.corpus().inputs().isEmpty()
                || fuzzer.replay(any -> true)
                        .run(runner.withoutDiagnosis(), (outcome, work) -> {})
                        .isPresent()
                || fuzzer.focus().stream()
                        .flatMap(method -> method.probes().stream())
                        .anyMatch(fuzzer::hasReached);
    }

    private Map<String, String> filesOf(Fuzzer fuzzer) {
        Map<String, String> types = new TreeMap<>();
        fuzzer.methods().stream()
                .filter(method -> diff.files().containsKey(method.file()))
                .forEach(method -> types.put(method.file(), method.type()));
        return types;
    }

    /** The lines of a diff mean nothing in classes that were compiled from other text. */
    private void requireBuilt(Fuzzer fuzzer) {
        Map<String, String> types = filesOf(fuzzer);
        Map<String, String> built = Sources.all();
        diff.files().forEach((source, file) -> {
            String type = types.get(source);
            String text = source.startsWith(OWN) ? built.get(source.substring(OWN.length())) : null;
            if (type != null
                    && (text != null ? !text.equals(GitDiff.text(file)) : isNewer(file, fuzzer.subject(), type))) {
                throw new BadInput("gcref: " + fuzzer.subject().name() + " was not built from " + file
                        + " as it is now; compile it first");
            }
        });
    }

    private static boolean isNewer(Path source, Subject subject, String type) {
        URL compiled = subject.collector().getClass().getResource("/" + type + ".class");
        try {
            if (compiled == null) {
                return false;
            }
            URL file = compiled.openConnection() instanceof JarURLConnection entry ? entry.getJarFileURL() : compiled;
            return Files.getLastModifiedTime(source).compareTo(Files.getLastModifiedTime(Path.of(file.toURI()))) > 0;
        } catch (IOException | URISyntaxException | IllegalArgumentException | FileSystemNotFoundException unknown) {
            return false;
        }
    }

    /** The search of each collector that was picked. */
    public List<GuidedJudges> searches() {
        return searches;
    }

    public ChangedLines lines() {
        return diff.lines();
    }

    /** The changed files of the contract. Every collector and every judge runs them, and they have no probes. */
    public List<String> untraced() {
        return diff.files().keySet().stream()
                .filter(source -> source.startsWith(SPEC))
                .filter(source -> !String.valueOf(diff.files().get(source)).contains("src" + File.separator + "test"))
                .map(Change::fileName)
                .toList();
    }

    /** The changed lines of a collector that have a block which nothing has entered so far, as {@code File.java:12}. */
    public static List<String> unreached(Fuzzer fuzzer) {
        Map<String, Set<Integer>> lines = new TreeMap<>();
        for (MethodProbes method : fuzzer.methods()) {
            method.blocks().stream()
                    .filter(block -> !block.wasEntered())
                    .forEach(block -> lines.computeIfAbsent(fileName(method.file()), absent -> new TreeSet<>())
                            .add(block.line()));
        }
        List<String> named = new ArrayList<>();
        lines.forEach((file, numbers) -> numbers.forEach(line -> named.add(file + ":" + line)));
        return named;
    }

    private static String fileName(String source) {
        return source.substring(source.lastIndexOf('/') + 1);
    }
}
