package org.gcref.concurrent.runtime.roots;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.gcref.concurrent.util.TableShrinkPolicy;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * A work-stealing deque, after Chase and Lev, "Dynamic Circular Work-Stealing Deque". Its owner pushes and pops at the
 * bottom, and any thread steals from the top (SPARK-TAKEN-ONCE). No operation contains a safepoint.
 */
public final class SparkPool {
    private static final int TOP = 0;
    private static final int BOTTOM = 1;
    private static final int FIRST_CAPACITY = 2;

    private final Machine machine;
    private final Words ends;
    private final Cell<Words> ring;

    public SparkPool(Machine machine) {
        this.machine = machine;
        ends = machine.words("sparks.ends", 2);
        ring = machine.cell("sparks.ring", machine.words("sparks", FIRST_CAPACITY));
    }

    private static int at(Words entries, long position) {
        return (int) position & (entries.length() - 1);
    }

    public void push(@Address int spark) {
        long bottom = ends.get(BOTTOM);
        // Acquire: pairs with the CAS in steal, so an entry is overwritten only after its thief has read it.
        long top = ends.getAcquire(TOP);
        Words entries = ring.get();
        if (bottom - top == entries.length()) {
            machine.announce("spark.grown");
            entries = copy(entries, top, bottom, 2 * entries.length());
        }
        // Release: pairs with the acquire in snapshot, which may read an entry that has been popped and pushed again.
        entries.setRelease(at(entries, bottom), spark);
        // Release: pairs with the read in steal, so the entry and its object are there before a thief can take them.
        ends.setRelease(BOTTOM, bottom + 1);
    }

    /** A thief may still be reading the old ring, so that is left as it is. */
    private Words copy(Words entries, long top, long bottom, int capacity) {
        Words fresh = machine.words("sparks", capacity);
        for (long position = top; position < bottom; position++) {
            fresh.set(at(fresh, position), entries.get(at(entries, position)));
        }
        ring.set(fresh);
        return fresh;
    }

    /** The newest spark, or null. */
    public @Address int pop() {
        long bottom = ends.get(BOTTOM) - 1;
        // Both volatile, as in steal: either the thief sees the entry withdrawn, or this thread sees it stolen.
        ends.setVolatile(BOTTOM, bottom);
        long top = ends.getVolatile(TOP);
        Words entries = ring.get();
        @Address int spark = top <= bottom ? entries.getPointer(at(entries, bottom)) : Addresses.NULL;
        if (top < bottom) {
            return spark;
        }
        // The last spark goes to whoever moves the top.
        boolean won = top == bottom && ends.compareAndSet(TOP, top, top + 1);
        // Release, as every write of the bottom is: a thief that reads this one has acquired the earlier pushes too.
        ends.setRelease(BOTTOM, bottom + 1);
        return won ? spark : Addresses.NULL;
    }

    /** The oldest spark, or null. */
    public @Address int steal() {
        while (true) {
            // Volatile: this read and the next must keep their order against the write and the read in pop.
            long top = ends.getVolatile(TOP);
            if (top >= ends.getVolatile(BOTTOM)) {
                return Addresses.NULL;
            }
            Words entries = ring.get();
            @Address int spark = entries.getPointerOpaque(at(entries, top));
            if (ends.compareAndSet(TOP, top, top + 1)) {
                machine.announce("spark.stolen");
                return spark;
            }
            machine.announce("spark.steal-lost");
        }
    }

    /** Objects that are sparks, or have been since the last stop, for a thread that traces while the mutators run. */
    LongStream snapshot() {
        // Acquire: the bottom is read after the top, so that the range does not begin too late.
        long top = ends.getAcquire(TOP);
        // Acquire: pairs with the release in push, so every entry below the bottom has been written.
        long bottom = ends.getAcquire(BOTTOM);
        Words entries = ring.get();
        // Acquire: pairs with the release of an entry in push, so its object is whole.
        return LongStream.range(Math.max(top, bottom - entries.length()), bottom)
                .map(position -> entries.getAcquire(at(entries, position)));
    }

    /** Whether there is no spark. For the owner, or while the world is stopped. */
    boolean isEmpty() {
        return ends.getOpaque(TOP) >= ends.get(BOTTOM);
    }

    /** The sparks as root slots, oldest first, with null in those that are not in use. The world must be stopped. */
    Words roots() {
        Words old = ring.get();
        long top = ends.get(TOP);
        long[] sparks = new long[(int) (ends.get(BOTTOM) - top)];
        Arrays.setAll(sparks, index -> old.get(at(old, top + index)));
        Words entries = old;
        if (TableShrinkPolicy.isFarTooLarge(entries.length(), sparks.length)) {
            machine.announce("spark.shrunk");
            entries = machine.words("sparks", TableShrinkPolicy.roomFor(sparks.length));
            ring.set(entries);
        }
        entries.fill(0, entries.length(), Addresses.NULL);
        for (int index = 0; index < sparks.length; index++) {
            entries.set(index, sparks[index]);
        }
        ends.set(TOP, 0);
        ends.set(BOTTOM, sparks.length);
        return entries;
    }

    LongStream peek() {
        Words entries = ring.peek();
        return LongStream.range(ends.peek(TOP), ends.peek(BOTTOM)).map(position -> entries.peek(at(entries, position)));
    }
}
