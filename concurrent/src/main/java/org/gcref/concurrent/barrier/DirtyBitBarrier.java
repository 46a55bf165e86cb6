package org.gcref.concurrent.barrier;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** One mutator's writes to the heap, each followed by its dirty mark. The paper's hardware does both at once. */
public final class DirtyBitBarrier {
    private final Machine machine;
    private final HeapMemory memory;
    private final Pages pages;
    private final DirtyBits dirty;

    /** For the monitors: the address of the write whose dirty mark is still to come, or null. */
    private final DirectWords window;

    public DirtyBitBarrier(Machine machine, HeapMemory memory, Pages pages, DirtyBits dirty) {
        this.machine = machine;
        this.memory = memory;
        this.pages = pages;
        this.dirty = dirty;
        window = DirectWords.of(machine.words("barrier.window", 1));
    }

    public void storePointer(@Address int field, @Address int value) {
        open(field, "barrier.store");
        // Release: pairs with the acquires of the mutators' load and the collector's scan.
        memory.setRelease(field, value);
        close(field);
    }

    public void storeData(@Address int word, long value) {
        open(word, "barrier.data");
        memory.setOpaque(word, value);
        close(word);
    }

    /** Replaces a thunk's header, unless another thread has. */
    public boolean update(@Address int thunk, long header, long indirection) {
        open(thunk, "barrier.update");
        boolean won = memory.compareAndSet(thunk, header, indirection);
        close(thunk);
        return won;
    }

    public boolean swapPointer(@Address int field, @Address int held, @Address int value) {
        open(field, "barrier.swap");
        boolean swapped = memory.compareAndSet(field, held, value);
        close(field);
        return swapped;
    }

    /**
     * Runs a copy into some of an object's fields, and then dirties each of their pages once. A copy within one object needs
     * that too: it can move a pointer from where the marker has not been to where it has.
     */
    public void storeRange(@Address int object, @Address int first, int count, Runnable copy) {
        open(object, "barrier.range");
        copy.run();
        @Address int last = Addresses.plus(first, count - 1);
        for (int page = pages.pageOf(first); page < pages.pageOf(last); page++) {
            dirty.dirty(page);
        }
        close(last);
    }

    /** Runs something that makes all of a small object's words count as written, such as marking it unscanned. */
    public void rewrite(@Address int object, Runnable change) {
        open(object, "barrier.rewrite");
        change.run();
        close(object);
    }

    private void open(@Address int address, String step) {
        machine.announce(step);
        window.setForMonitors(0, address);
    }

    private void close(@Address int address) {
        dirty.dirty(pages.pageOf(address));
        window.setForMonitors(0, Addresses.NULL);
    }

    /** The address that is being written, or null. */
    public long peekWindow() {
        return window.peek(0);
    }
}
