package org.gcref.models;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;

/** What the tests share. */
public final class Fixtures {
    /** Whether the {@code deep} profile is on. */
    public static final boolean DEEP = Boolean.getBoolean("gcref.deep");

    /** The seed of every random test; {@code -Dgcref.seed=N} changes it. */
    public static final long SEED = Long.getLong("gcref.seed", 1);

    private Fixtures() {}

    public static List<Subject> subjects() {
        return Registry.load("").stream().map(Subject::new).toList();
    }

    public static Subject subject(String name) {
        return subjects().stream()
                .filter(subject -> subject.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** A scenario whose lines are separated by semicolons or line ends. */
    public static Scenario scenario(String text) {
        return Scenario.parse("test.gc", List.of(text.split("[;\n]", -1)));
    }

    /** One of the library's races, in a heap of this size. */
    public static Scenario race(String name, int heapWords) {
        List<String> lines = new ArrayList<>(List.of("heap " + heapWords));
        lines.addAll(Library.races().stream()
                .filter(race -> race.name().equals(name))
                .findFirst()
                .orElseThrow()
                .lines());
        return Scenario.parse(name, lines);
    }

    /** Runs trials, and fails the test with the first finding, shrunk and saved. Returns how many passed. */
    public static long assertAllPass(Runner runner, Iterator<? extends Supplier<Trial<Scenario>>> trials) {
        AtomicLong passed = new AtomicLong();
        Gate.firstFinding(
                        runner,
                        trials,
                        outcome -> passed.addAndGet(
                                outcome.exploration() == null
                                                || outcome.exploration().finished()
                                        ? 1
                                        : 0))
                .ifPresent(finding -> {
                    throw FailureFiles.asTestFailure(finding, List.of());
                });
        return passed.get();
    }

    /** A collector with one of the seeded faults in it. */
    public static Subject faulty(String name) {
        Fault fault = Catalogue.named(name);
        return PatchedBuild.of(fault.apply(Sources.all())).rebuild(subject(fault.collector()));
    }
}
