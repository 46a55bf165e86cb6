package org.gcref.models.harness.gate;

import java.util.EnumSet;
import java.util.Set;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.machine.Work;

/**
 * How much the gate does. These are counts, so a verdict is the same on every machine.
 *
 * @param objects the size up to which every heap is tried
 * @param whole the judges that run all of their trials, and not just the {@linkplain DefaultTrials default ones}
 * @param effort the work of the guided search, in percent of the usual
 * @param shard which of the {@code shards} interleaved parts of the work to do, from 0
 */
public record Budget(long seed, int programs, int objects, Set<Judge> whole, int effort, int shard, int shards) {
    public static final int PROGRAMS = 500;
    public static final int OBJECTS = 2;
    public static final int EFFORT = 100;

    /** The search that follows a corpus, and how many times that a collector with threads of its own gets. */
    private static final long AFTER_A_CORPUS = 200_000_000;

    private static final int OWN_THREADS = 4;

    /** What is added if the collector has methods that its corpus has not seen. */
    private static final long NEW_METHODS = 16 * Work.SECOND;

    /** What is added to that if it has threads of its own, whose races need a program, options and a schedule that all fit. */
    private static final long NEW_RACES = 32 * Work.SECOND;

    /** About a minute on two cores: for a collector without a corpus, and for a change. */
    private static final long MINUTE = 80 * Work.SECOND;

    /** What {@code gcref check} does unless it is told otherwise. */
    public static Budget quick(long seed) {
        return new Budget(seed, PROGRAMS, OBJECTS, Set.of(), EFFORT, 0, 1);
    }

    /** Every trial for these sizes. */
    public static Budget all(long seed, int programs, int objects) {
        return new Budget(seed, programs, objects, Set.of(Judge.values()), EFFORT, 0, 1);
    }

    /** With this many generated programs, none of which is left out. */
    public Budget withPrograms(int count) {
        Set<Judge> more = EnumSet.of(Judge.PROGRAMS, Judge.GENERATED_RACES);
        more.addAll(whole);
        return new Budget(seed, count, objects, more, effort, shard, shards);
    }

    public Budget withObjects(int most) {
        return new Budget(seed, programs, most, whole, effort, shard, shards);
    }

    public Budget withEffort(int percent) {
        return new Budget(seed, programs, objects, whole, percent, shard, shards);
    }

    public Budget withShard(int index, int count) {
        return new Budget(seed, programs, objects, whole, effort, index, count);
    }

    /** The seed of this shard's search. */
    public long searchSeed() {
        return seed + ((long) shard << Integer.SIZE);
    }

    /** The work of each of so many collectors that share a change. */
    public static long workOnAChange(int collectors) {
        return MINUTE / collectors;
    }

    /** The usual work of a collector's search. */
    static long usualWork(Fuzzer fuzzer) {
        if (fuzzer.corpus().inputs().isEmpty()) {
            return MINUTE;
        }
        return AFTER_A_CORPUS * (fuzzer.subject().hasOwnThreads() ? OWN_THREADS : 1)
                + (fuzzer.focus().isEmpty() ? 0 : NEW_METHODS);
    }

    /** The work that follows that, and of which the boundaries get no part. */
    static long furtherWork(Fuzzer fuzzer) {
        boolean edited = !fuzzer.corpus().inputs().isEmpty() && !fuzzer.focus().isEmpty();
        return edited && fuzzer.subject().hasOwnThreads() ? NEW_RACES : 0;
    }
}
