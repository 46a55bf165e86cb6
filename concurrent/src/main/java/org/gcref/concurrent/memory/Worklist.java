package org.gcref.concurrent.memory;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/** A growing list of objects, for the one thread that is tracing them. */
@ThreadOwned
public final class Worklist {
    private static final int FIRST_CAPACITY = 8;

    private final Machine machine;
    private @Address int[] objects = new @Address int[FIRST_CAPACITY];
    private int size;

    public Worklist(Machine machine) {
        this.machine = machine;
    }

    /** Empties the list for the calling thread. */
    public void begin() {
        machine.own(this);
        size = 0;
    }

    public void end() {
        machine.disown(this);
    }

    public void add(@Address int object) {
        if (size == objects.length) {
            @Address int[] longer = new @Address int[2 * size];
            System.arraycopy(objects, 0, longer, 0, size);
            objects = longer;
        }
        objects[size++] = object;
    }

    public int size() {
        return size;
    }

    public @Address int get(int index) {
        return objects[index];
    }

    public @Address int removeLast() {
        return objects[--size];
    }
}
