package org.gcref.models.check;

/**
 * How much the gate does. These are counts, so a verdict is the same on every machine.
 *
 * @param objects the size up to which every heap is tried
 * @param shard which of the {@code shards} interleaved parts of the work to do, from 0
 */
public record Budget(long seed, int programs, int objects, int shard, int shards) {
    public static final int PROGRAMS = 500;
    public static final int OBJECTS = 2;

    /** What {@code gcref check} does unless it is told otherwise. */
    public static Budget quick(long seed) {
        return new Budget(seed, PROGRAMS, OBJECTS);
    }

    /** The whole of the work. */
    public Budget(long seed, int programs, int objects) {
        this(seed, programs, objects, 0, 1);
    }
}
