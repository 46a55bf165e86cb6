package org.gcref.models.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** The named scenarios that every collector must pass. Each file opens with what it is for. */
public final class Library {
    private static final String FOLDER = "/org/gcref/models/library/";

    private Library() {}

    public static List<Scenario> scenarios() {
        List<Scenario> scenarios = new ArrayList<>();
        for (String name : resource("index.txt")) {
            scenarios.add(Scenario.parse(name, resource(name)));
        }
        return scenarios;
    }

    private static List<String> resource(String name) {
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
