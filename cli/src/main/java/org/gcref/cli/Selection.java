package org.gcref.cli;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.Set;
import java.util.TreeSet;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.check.Registry;
import org.gcref.models.judge.Subject;
import org.gcref.spec.Collector;
import org.gcref.spec.Option;
import org.gcref.spec.SettingsException;
import picocli.CommandLine;

/** The flags that choose collectors and their settings. */
final class Selection {
    private static final String WORKERS = "workers";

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
    private @Nullable String classpath;

    /** The selected collectors, with their settings. */
    List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        select(available()).forEach(collector -> subjects.add(new Subject(collector)));
        Integer count = workers;
        if (count != null) {
            set(subjects, WORKERS, Integer.toString(BaseCommand.inRange("--workers", count, 1, 1024)));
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

    /** The arguments that a command needs to find the same collectors again. */
    List<String> arguments() {
        return classpath == null ? List.of() : List.of("--classpath", classpath);
    }

    static int nameWidth(List<Subject> subjects) {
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
        boolean known = false;
        for (int i = 0; i < subjects.size(); i++) {
            Subject subject = subjects.get(i);
            for (Option option : subject.collector().options()) {
                if (option.key().equals(key)) {
                    subjects.set(
                            i,
                            new Subject(subject.collector(), subject.settings().with(option, value)));
                    known = true;
                }
            }
        }
        return known;
    }

    private List<Collector> select(Map<String, Collector> available) {
        List<Collector> selected = new ArrayList<>();
        for (String name :
                new LinkedHashSet<String>(names.isEmpty() ? new ArrayList<String>(available.keySet()) : names)) {
            Collector collector = available.get(name);
            if (collector == null) {
                throw new SettingsException("unknown collector '" + name + "'; the collectors are "
                        + String.join(", ", available.keySet()));
            }
            selected.add(collector);
        }
        return selected;
    }

    private Map<String, Collector> available() {
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        ClassLoader builtIn = own == null ? ClassLoader.getSystemClassLoader() : own;
        String path = classpath;
        try {
            List<Collector> found = Registry.load(path == null ? builtIn : new URLClassLoader(urls(path), builtIn));
            if (path != null && found.size() == Registry.load(builtIn).size()) {
                throw new SettingsException("--classpath offers no collector: name its class in META-INF/services/"
                        + Collector.class.getName());
            }
            Map<String, Collector> byName = new LinkedHashMap<>();
            for (Collector collector : found) {
                if (byName.put(collector.name(), collector) != null) {
                    throw new SettingsException("two collectors are named '" + collector.name() + "'");
                }
            }
            return byName;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new SettingsException("a collector cannot be loaded: " + e.getMessage());
        }
    }

    private static URL[] urls(String classpath) {
        List<URL> urls = new ArrayList<>();
        for (String entry : classpath.split(File.pathSeparator, -1)) {
            File file = new File(entry);
            if (!file.exists()) {
                throw new SettingsException("--classpath names '" + entry + "', which does not exist");
            }
            try {
                urls.add(file.toURI().toURL());
            } catch (MalformedURLException e) {
                throw new SettingsException("--classpath names '" + entry + "', which is not a path");
            }
        }
        return urls.toArray(URL[]::new);
    }
}
