package org.gcref.models.program.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The named scenarios that every collector must pass. Each file opens with what it is for. */
public final class Library {
    private static final String FOLDER = "/org/gcref/models/";

    private static final Map<String, List<Scenario>> LOADED = new ConcurrentHashMap<>();

    private Library() {}

    public static List<Scenario> scenarios() {
        return LOADED.computeIfAbsent("library/", Library::load);
    }

    /** Scenarios that are small enough for the explorer to search, each aimed at one race. */
    public static List<Scenario> races() {
        return LOADED.computeIfAbsent("races/", Library::load);
    }

    private static List<Scenario> load(String folder) {
        return resource(folder + "index.txt").stream()
                .map(name -> Scenario.parse(name, resource(folder + name)))
                .toList();
    }

    /** The lines of a text file that comes with the judges. */
    public static List<String> resource(String name) {
        try (InputStream in = Library.class.getResourceAsStream(FOLDER + name)) {
            if (in == null) {
                throw new IllegalStateException("the scenario library has no " + name);
            }
            return SourceText.lines(name, in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
