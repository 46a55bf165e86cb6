package org.gcref.stress.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.check.Registry;
import org.gcref.models.check.Trials;
import org.gcref.models.judge.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One full collection of a live {@link Tree}. {@link Bench} sets the parameters. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
public class TreeBenchmark {
    @Param("")
    public String collector = "";

    /** Pairs of KEY=VALUE, separated by spaces. */
    @Param("")
    public String settings = "";

    @Param("")
    public String classpath = "";

    @Param("0")
    public int depth;

    @Param("NONE")
    public Garbage garbage = Garbage.NONE;

    /** A file for the collector's statistics. */
    @Param("")
    public String statistics = "";

    private @Nullable Opened opened;

    private record Opened(Heap heap, Mutator mutator, Tree tree, int garbageWords) {}

    @Setup(Level.Trial)
    public void open() {
        Subject subject = subject();
        long live = Tree.nodes(depth) * Tree.NODE_WORDS;
        int words = Math.max((int) (garbage.heapFactor() * live), Trials.heapFor(subject.guarantees(), live));
        Heap heap = subject.collector().open(new HardwareMachine(), words, subject.settings(), HeapObserver.NONE);
        Mutator mutator = heap.attach(Tree.slots(depth));
        int garbageWords = (int) ((subject.guarantees().shareOf(words) - live) / Tree.nodes(depth));
        Tree tree = new Tree(mutator, depth);
        opened = new Opened(heap, mutator, tree, garbageWords);
        tree.build(0);
    }

    private Subject subject() {
        Subject subject = new Subject(Registry.load(classpath).stream()
                .filter(candidate -> candidate.name().equals(collector))
                .findFirst()
                .orElseThrow());
        for (Map.Entry<String, String> pair : pairs(settings).entrySet()) {
            subject = subject.with(pair.getKey(), pair.getValue());
        }
        return subject;
    }

    private Opened opened() {
        if (opened == null) {
            throw new IllegalStateException("the heap is not open");
        }
        return opened;
    }

    @Setup(Level.Iteration)
    public void litter() {
        if (garbage == Garbage.AFTER) {
            opened().tree().litter(opened().garbageWords());
        } else if (garbage == Garbage.BETWEEN) {
            opened().mutator().copy(0, Mutator.NULL);
            opened().mutator().collect(Scope.FULL);
            opened().tree().build(opened().garbageWords());
        }
    }

    @Benchmark
    public void collect() {
        opened().mutator().collect(Scope.FULL);
    }

    /** Adds a line of KEY=VALUE pairs to the file of statistics. */
    @TearDown(Level.Iteration)
    public void recordStatistics() throws IOException {
        StringJoiner line = new StringJoiner(" ", "", "\n");
        opened().mutator()
                .inspect(() -> opened().heap().statistics().forEach((key, value) -> line.add(key + "=" + value)));
        Files.writeString(Path.of(statistics), line.toString(), StandardOpenOption.APPEND);
    }

    @TearDown(Level.Trial)
    public void verifyAndClose() {
        opened().tree().verify();
        opened().mutator().close();
        opened().heap().close();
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
