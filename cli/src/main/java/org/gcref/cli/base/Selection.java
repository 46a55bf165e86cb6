package org.gcref.cli.base;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Collector;
import org.gcref.spec.SettingsException;
import picocli.CommandLine;

/** The flags that choose collectors and their settings. */
public final class Selection {

    @CommandLine.Option(
            names = "--collector",
            paramLabel = "NAME",
            description = "A collector to use. Repeatable; the default is all.")
    private List<String> names = new ArrayList<>();

    @CommandLine.Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "An option, for the selected collectors that know it. Repeatable.")
    private List<String> assignments = new ArrayList<>();

    @CommandLine.Option(
            names = "--workers",
            paramLabel = "N",
            description = "The number of worker threads, for the collectors that have them.")
    private @Nullable Integer workers;

    @CommandLine.Option(
            names = "--classpath",
            paramLabel = "PATH",
            description = "Jars and folders with more collectors, which they offer as services.")
    private String classpath = "";

    /** The selected collectors, with their settings. */
    public List<Subject> subjects() {
        return subjects(Optional.empty());
    }

    /** The same where there may be a collector in another process. It is then selected, and others only by name. */
    public List<Subject> subjects(Optional<ExternalCollector> external) {
        Map<String, Collector> available = available(external);
        Set<String> wanted = new LinkedHashSet<>(names);
        external.ifPresent(collector -> wanted.add(collector.name()));
        List<Subject> subjects = new ArrayList<>();
        select(available, wanted).forEach(collector -> subjects.add(new Subject(collector)));
        Integer count = workers;
        if (count != null) {
            set(subjects, Subject.WORKERS, Integer.toString(BaseCommand.inRange("--workers", count, 1, 1024)));
        }
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw new SettingsException("--set takes KEY=VALUE, not '" + assignment + "'");
            }
            String key = assignment.substring(0, equals);
            if (!set(subjects, key, assignment.substring(equals + 1))) {
                throw new SettingsException("no selected collector has the option '" + key + "'; " + options(subjects));
            }
        }
        // Contradictory settings are refused here, before any work is done.
        subjects.forEach(Subject::guarantees);
        return subjects;
    }

    public Set<String> names() {
        return new LinkedHashSet<>(available(Optional.empty()).keySet());
    }

    public boolean isByName() {
        return !names.isEmpty();
    }

    /** The arguments that a command needs to find the same collectors again. */
    public List<String> arguments() {
        return classpath.isEmpty() ? List.of() : List.of("--classpath", classpath);
    }

    public static int nameWidth(List<Subject> subjects) {
        return subjects.stream()
                        .mapToInt(subject -> subject.name().length())
                        .max()
                        .orElse(0)
                + 2;
    }

    private static String options(List<Subject> subjects) {
        Set<String> keys = new TreeSet<>();
        subjects.forEach(subject -> subject.collector().options().forEach(option -> keys.add(option.key())));
        return keys.isEmpty() ? "there are none" : "the options are " + String.join(", ", keys);
    }

    private static boolean set(List<Subject> subjects, String key, String value) {
        subjects.replaceAll(subject -> subject.with(key, value));
        return subjects.stream().anyMatch(subject -> subject.option(key).isPresent());
    }

    public String classpath() {
        return classpath;
    }

    private static List<Collector> select(Map<String, Collector> available, Set<String> names) {
        List<Collector> selected = new ArrayList<>();
        for (String name : names.isEmpty() ? new ArrayList<String>(available.keySet()) : new ArrayList<String>(names)) {
            Collector collector = available.get(name);
            if (collector == null) {
                throw new SettingsException("unknown collector '" + name + "'; the collectors are "
                        + String.join(", ", available.keySet()) + "; your own needs --classpath or --exec");
            }
            selected.add(collector);
        }
        return selected;
    }

    private Map<String, Collector> available(Optional<ExternalCollector> external) {
        Map<String, Collector> byName = new LinkedHashMap<>();
        List<Collector> all = new ArrayList<>(Registry.load(classpath));
        external.ifPresent(all::add);
        for (Collector collector : all) {
            if (byName.put(collector.name(), collector) != null) {
                throw new SettingsException("two collectors are named '" + collector.name() + "'");
            }
        }
        return byName;
    }
}
