package org.gcref.concurrent.barrier;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** One generation's remembered set: its objects that point into a younger one (REMEMBERED-SET-COMPLETE). */
public final class RememberedSet {
    private static final int FIRST_CAPACITY = 2;

    private final Machine machine;
    private final String name;
    private final SpinLock lock;
    private final Words count;
    private final Cell<Words> entries;

    public RememberedSet(Machine machine, String name) {
        this.machine = machine;
        this.name = name;
        lock = new SpinLock(machine, name + ".lock");
        count = machine.words(name + ".count", 1);
        entries = machine.cell(name, machine.words(name, FIRST_CAPACITY));
    }

    /** Adds an object, from a mutator's barrier or a worker's scan. */
    public void add(@Address int object) {
        lock.lock();
        int size = (int) count.get(0);
        Words words = entries.get();
        if (size == words.length()) {
            Words larger = machine.words(name, 2 * size);
            for (int index = 0; index < size; index++) {
                larger.set(index, words.get(index));
            }
            entries.set(larger);
            words = larger;
        }
        words.set(size, object);
        count.set(0, size + 1);
        lock.unlock();
    }

    /**
     * Empties the set, and returns its objects in address order, each once: a remembered thunk is added again when it
     * is updated, and two workers must not scavenge it together. No other thread may be using the set.
     */
    public @Address int[] drain() {
        Words words = entries.get();
        @Address int[] objects = sorted(words, (int) count.get(0));
        count.set(0, 0);
        int distinct = 0;
        for (@Address int object : objects) {
            if (distinct == 0 || objects[distinct - 1] != object) {
                objects[distinct++] = object;
            }
        }
        @Address int[] once = new @Address int[distinct];
        System.arraycopy(objects, 0, once, 0, distinct);
        return once;
    }

    /** The first so many pointers in an array, in address order. */
    public static @Address int[] sorted(Words pointers, int count) {
        @Address int[] objects = new @Address int[count];
        for (int index = 0; index < count; index++) {
            objects[index] = pointers.getPointer(index);
        }
        Arrays.sort(objects);
        return objects;
    }

    public LongStream peek() {
        return IntStream.range(0, (int) count.peek(0)).mapToLong(entries.peek()::peek);
    }

    public long contention() {
        return lock.contention();
    }
}
