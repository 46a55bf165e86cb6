package org.gcref.stress.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.HardwareMachine;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.State;

/** What every benchmark has: a collector, and a file for figures. {@link Fork} sets the parameters. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
public abstract class HeapBenchmark {
    @Param("")
    public String collector = "";

    /** Pairs of KEY=VALUE, separated by spaces. */
    @Param("")
    public String settings = "";

    @Param("")
    public String classpath = "";

    /** A file that gets a line of KEY=VALUE pairs for each run. */
    @Param("")
    public String statistics = "";

    final Subject subject() {
        Subject subject = new Subject(Registry.load(classpath).stream()
                .filter(candidate -> candidate.name().equals(collector))
                .findFirst()
                .orElseThrow());
        for (Map.Entry<String, String> pair : pairs(settings).entrySet()) {
            subject = subject.with(pair.getKey(), pair.getValue());
        }
        return subject;
    }

    static Heap open(Subject subject, int words) {
        return subject.collector().open(new HardwareMachine(), words, subject.settings(), HeapObserver.NONE);
    }

    /** Records a run's own figures, and the collector's. The mutator must be running. */
    final void record(Heap heap, Mutator mutator, Map<String, Number> own) throws IOException {
        Map<String, Number> figures = new LinkedHashMap<>(own);
        mutator.inspect(() -> figures.putAll(heap.statistics()));
        record(figures);
    }

    final void record(Map<String, Number> figures) throws IOException {
        StringJoiner line = new StringJoiner(" ", "", "\n");
        figures.forEach((key, value) -> line.add(key + "=" + value));
        Files.writeString(Path.of(statistics), line.toString(), StandardOpenOption.APPEND);
    }

    static <T> T opened(@Nullable T state) {
        if (state == null) {
            throw new IllegalStateException("the heap is not open");
        }
        return state;
    }

    static Map<String, String> pairs(String line) {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String pair : line.split(" ", -1)) {
            int equals = pair.indexOf('=');
            if (equals >= 0) {
                pairs.put(pair.substring(0, equals), pair.substring(equals + 1));
            }
        }
        return pairs;
    }
}
