package org.gcref.concurrent.parallel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gcref.concurrent.runtime.Lock;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** One generation's remembered set: its objects that point into a younger one (REMEMBERED-SET-COMPLETE). */
public final class RememberedObjects {
    private static final int FIRST_CAPACITY = 2;

    private final Machine machine;
    private final String name;
    private final Lock lock;
    private final Words count;
    private final Cell<Words> entries;

    public RememberedObjects(Machine machine, String name) {
        this.machine = machine;
        this.name = name;
        lock = new Lock(machine, name + ".lock");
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
    public long[] drain() {
        Words words = entries.get();
        long[] objects = new long[(int) count.get(0)];
        Arrays.setAll(objects, words::get);
        count.set(0, 0);
        Arrays.sort(objects);
        int distinct = 0;
        for (long object : objects) {
            if (distinct == 0 || objects[distinct - 1] != object) {
                objects[distinct++] = object;
            }
        }
        return Arrays.copyOf(objects, distinct);
    }

    public LongStream peek() {
        return IntStream.range(0, (int) count.peek(0)).mapToLong(entries.peek()::peek);
    }

    long contention() {
        return lock.contention();
    }
}
