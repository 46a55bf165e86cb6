package org.gcref.stress.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Addresses;
import org.gcref.spec.SettingsException;

/** The rows of the benchmarks that put a question to particular collectors. */
public final class Comparisons {
    private Comparisons() {}

    /** Copying and then compaction, whose times at a residency of a third give Sansom's k (section 4). */
    public static List<Subject> crossover(List<Subject> selected) {
        return List.of(named(selected, "cheney"), named(selected, "compact"));
    }

    /**
     * The sequential baseline, and then the parallel collector with one worker and with several, claiming in each way.
     */
    public static List<Subject> parallel(List<Subject> selected) {
        Subject parallel = named(selected, "parallel");
        List<Subject> rows = new ArrayList<>(List.of(named(selected, "cheney")));
        for (Subject claiming : List.of(
                parallel.with("claim", "lock"),
                parallel.with("claim", "cas"),
                parallel.with("duplicate-immutables", "true"))) {
            rows.add(claiming.with(Subject.WORKERS, "1"));
            rows.add(claiming.with(Subject.WORKERS, Integer.toString(parallel.workers())));
        }
        return rows;
    }

    /** Each selected collector that can run beside the mutators: first with the world stopped, and then beside them. */
    public static List<Subject> pauses(List<Subject> selected) {
        List<Subject> rows = selected.stream()
                .filter(subject -> subject.option("mode")
                        .filter(mode -> mode.allows("stop-the-world"))
                        .isPresent())
                .flatMap(subject ->
                        Stream.of(subject.with("mode", "stop-the-world"), subject.with("mode", "concurrent")))
                .toList();
        if (rows.isEmpty()) {
            throw new SettingsException(
                    "this benchmark needs a collector that runs beside the mutators, such as mostly-parallel");
        }
        return rows;
    }

    /** The stop-the-world collector, and then local heaps under each policy. */
    public static List<Subject> sparks(List<Subject> selected, int threads) {
        List<Subject> rows = new ArrayList<>(List.of(sharedHeap(selected, threads)));
        Subject local = localHeaps(selected, threads);
        local.option("policy").orElseThrow().samples().forEach(policy -> rows.add(local.with("policy", policy)));
        return rows;
    }

    /**
     * The baseline of Marlow and Peyton Jones (section 6.2.1). Each thread has a worker and a nursery of a megabyte.
     * Immutable objects are copied without atomics, and work is not shared out in a minor collection.
     */
    public static Subject sharedHeap(List<Subject> selected, int threads) {
        return with(
                named(selected, "parallel"),
                "workers=" + threads + " nursery=per-mutator nursery-words=131072 duplicate-immutables=true"
                        + " load-balancing=full-only");
    }

    /** Their collector, whose global heap has a fixed size in their measurements, and is collected when room runs out. */
    public static Subject localHeaps(List<Subject> selected, int threads) {
        return with(
                named(selected, "local-heaps"), "workers=" + threads + " global-minimum=" + Addresses.MAX_HEAP_WORDS);
    }

    /** Sets pairs of KEY=VALUE, separated by spaces. To pass over an unknown key would compare a collector with itself. */
    public static Subject with(Subject subject, String settings) {
        Subject changed = subject;
        for (Map.Entry<String, String> pair : HeapBenchmark.pairs(settings).entrySet()) {
            if (subject.option(pair.getKey()).isEmpty()) {
                throw new SettingsException(
                        "this benchmark needs the option " + pair.getKey() + " of " + subject.name());
            }
            changed = changed.with(pair.getKey(), pair.getValue());
        }
        return changed;
    }

    /** The baseline, and the two tail-first collectors. */
    public static List<Subject> tails(List<Subject> selected) {
        return Stream.of("cheney", "tail-copy", "tail-compact")
                .map(name -> named(selected, name))
                .toList();
    }

    /** Aging alone and then eager promotion, as the paper measures them: on one worker. */
    public static List<Subject> promotion(List<Subject> selected) {
        Subject parallel = named(selected, "parallel").withOneWorker();
        return List.of(parallel.with("promotion", "aging"), parallel.with("promotion", "eager"));
    }

    /** The parallel collector with the paper's blocks, and chunks from its smallest up to a whole block. */
    public static List<Subject> chunks(List<Subject> selected) {
        Subject parallel = named(selected, "parallel").with("block-words", "1024");
        return Stream.of("32", "128", "512", "1024")
                .map(words -> parallel.with("quantum", words))
                .toList();
    }

    public static Subject named(List<Subject> selected, String name) {
        return selected.stream()
                .filter(subject -> subject.name().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new SettingsException("this benchmark needs the collector " + name + "; select it too"));
    }
}
