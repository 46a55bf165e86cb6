package org.gcref.stress.races;

import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;

/** Small pieces of a real heap for the races to run on. */
final class Fixture {
    /** A mutable object with two data words, and a place for each of two workers to copy it to. */
    static final int OBJECT = 1;

    static final int FIRST_COPY = 4;
    static final int SECOND_COPY = 7;
    static final long HEADER = Header.object(Kind.MUTABLE, 0, 2);
    static final long DATA = 21;

    private Fixture() {}

    static HeapMemory heapWithObject(Machine machine) {
        HeapMemory memory = new HeapMemory(machine, 9);
        memory.set(OBJECT, HEADER);
        memory.set(OBJECT + 1, DATA);
        memory.set(OBJECT + 2, DATA);
        return memory;
    }

    /** The running mutator, with three slots, of a whole two-space heap that has room for a few objects. */
    static Mutator mutatorOfASmallHeap() {
        return new CheneyCollector()
                .open(new HardwareMachine(), 16, Settings.DEFAULTS, HeapObserver.NONE)
                .attach(3);
    }
}
