package org.gcref.models.harness.gate;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How much the gate does. These are counts, so a verdict is the same on every machine.
 *
 * @param objects the size up to which every heap is tried
 * @param whole the judges that run all of their trials, and not just the {@linkplain DefaultTrials default ones}
 * @param shard which of the {@code shards} interleaved parts of the work to do, from 0
 */
public record Budget(long seed, int programs, int objects, Set<Judge> whole, int shard, int shards) {
    public static final int PROGRAMS = 500;
    public static final int OBJECTS = 2;

    /** What {@code gcref check} does unless it is told otherwise. */
    public static Budget quick(long seed) {
        return new Budget(seed, PROGRAMS, OBJECTS, Set.of(), 0, 1);
    }

    /** Every trial for these sizes. */
    public static Budget all(long seed, int programs, int objects) {
        return new Budget(seed, programs, objects, Set.of(Judge.values()), 0, 1);
    }

    /** With this many generated programs, none of which is left out. */
    public Budget withPrograms(int count) {
        List<Judge> more = Stream.of(Judge.values())
                .filter(judge -> judge.generates() || whole.contains(judge))
                .toList();
        return new Budget(seed, count, objects, Set.copyOf(more), shard, shards);
    }

    public Budget withObjects(int most) {
        return new Budget(seed, programs, most, whole, shard, shards);
    }

    public Budget withShard(int index, int count) {
        return new Budget(seed, programs, objects, whole, index, count);
    }
}
