package org.gcref.models.mutation.faults;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;

/**
 * A small program with which a seeded fault breaks an invariant. It names no schedule, so it outlives most changes to
 * the collector.
 *
 * @param search the explorer's bounds, for a race; otherwise the program runs on the checking machine
 */
public record FaultExample(
        Invariant invariant, Fault fault, Optional<Search> search, Map<String, String> settings, List<String> program) {
    /** Where they are stored, below the resources of {@code org.gcref.models}. */
    public static final String FILE = "faults/examples.txt";

    private static final String EXPLORE = "explore";
    private static final String INDENT = "  ";
    private static final int SEEDS = 32;

    /** The stored ones, in the order of their file. */
    public static List<FaultExample> all() {
        List<Fault> faults = Catalogue.all();
        return Stream.of(String.join("\n", Library.resource(FILE)).split("\n\n+", -1))
                .map(entry ->
                        entry.lines().filter(line -> !line.startsWith("#")).toList())
                .filter(lines -> !lines.isEmpty())
                .map(lines -> parse(lines, faults))
                .toList();
    }

    /** The first line is {@code INVARIANT FAULT [explore PREEMPTIONS STALE-READS] [KEY=VALUE]...}. */
    private static FaultExample parse(List<String> lines, List<Fault> faults) {
        List<String> words = Scenario.words(lines.get(0));
        boolean explored = words.contains(EXPLORE);
        Map<String, String> settings = new TreeMap<>();
        for (String setting : words.subList(explored ? 5 : 2, words.size())) {
            settings.put(setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
        return new FaultExample(
                Invariant.valueOf(words.get(0).replace('-', '_')),
                Catalogue.named(words.get(1), faults),
                explored
                        ? Optional.of(Search.of(Integer.parseInt(words.get(3)), Integer.parseInt(words.get(4))))
                        : Optional.empty(),
                settings,
                lines.stream()
                        .skip(1)
                        .map(line -> line.substring(INDENT.length()))
                        .toList());
    }

    /** As it is stored. */
    public String text() {
        StringJoiner head = new StringJoiner(" ").add(invariant.toString()).add(fault.name());
        search.ifPresent(bounds -> head.add(EXPLORE + " " + bounds.preemptions() + " " + bounds.staleReads()));
        settings.forEach((key, value) -> head.add(key + "=" + value));
        return head + program.stream().map(line -> "\n" + INDENT + line).collect(Collectors.joining()) + "\n";
    }

    /** Its collector and options, as flags. */
    public String flags() {
        StringJoiner flags = new StringJoiner(" ").add("--collector " + fault.collector());
        settings.forEach((key, value) -> flags.add("--set " + key + "=" + value));
        return flags.toString();
    }

    /**
     * Runs the program on a collector, and looks for a schedule that breaks the invariant.
     *
     * @return nothing if there is none, as for a collector without the fault
     */
    public Optional<Finding> run(Runner runner, Subject collector) {
        Subject subject = collector;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            subject = subject.with(setting.getKey(), setting.getValue());
        }
        Scenario scenario = Scenario.parse(fault.name() + ".gc", program);
        for (int seed = 1; seed <= (search.isPresent() ? 1 : SEEDS); seed++) {
            Trial<Scenario> trial = new Trial<>(
                    subject,
                    scenario,
                    search.isPresent() ? OptionalLong.empty() : OptionalLong.of(seed),
                    search.map(Search::throughEveryState));
            Outcome outcome = runner.run(trial);
            Failure failure = outcome.failure();
            if (failure != null && failure.invariant() == invariant) {
                return Optional.of(Finding.of(trial, outcome));
            }
        }
        return Optional.empty();
    }
}
