package org.gcref.concurrent.runtime.roots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.gcref.concurrent.memory.AddressConsumer;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.runtime.weak.ReferenceProcessor;
import org.gcref.spec.Addresses;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** The pointers that a heap keeps outside its objects and its mutators' slots. */
public final class SharedRoots {
    private final HeapMemory memory;
    private final SparkPools sparks;
    private final StablePointers stablePointers;
    private final ReferenceProcessor references;
    private final PinTable pins;
    private final Words anyShared;

    public SharedRoots(Machine machine, HeapMemory memory) {
        this.memory = memory;
        sparks = new SparkPools(machine);
        stablePointers = new StablePointers(machine);
        references = new ReferenceProcessor(machine, memory);
        pins = new PinTable(machine);
        anyShared = machine.words("tables.used", 1);
    }

    public SparkPools sparks() {
        return sparks;
    }

    public StablePointers stablePointers() {
        return stablePointers;
    }

    public ReferenceProcessor references() {
        return references;
    }

    public PinTable pins() {
        return pins;
    }

    /** Says that a mutator is putting a pointer in one of the tables. */
    public void noteUsed() {
        if (anyShared.getOpaque(0) == 0) {
            anyShared.setOpaque(0, 1);
        }
    }

    /**
     * For a tracer that runs beside the mutators: hands it what the tables hold, and then the values that weak
     * pointers keep. That may miss some, so the final stop looks at them all again, but finds little left to trace.
     *
     * @return false if no table has been used, and no raw root
     */
    public boolean traceEarly(Scope scope, AddressPredicate traced, AddressConsumer trace) {
        boolean used = anyShared.getOpaque(0) != 0;
        if (used) {
            LongConsumer objects = pointer -> {
                if (pointer != Addresses.NULL) {
                    trace.accept(memory.addressIn(pointer));
                }
            };
            sparks.snapshot().forEach(objects);
            Arrays.stream(stablePointers.snapshot()).forEach(objects);
            references.finalised().snapshot(Scope.FULL).forEach(entry -> objects.accept(entry.pointer()));
            pins.snapshot().forEach(entry -> objects.accept(entry.pointer()));
            Arrays.stream(references.valuesSoFar(scope, traced)).forEach(objects);
        }
        return used;
    }

    /** The strong ones, as root slots. The world must be stopped. */
    public List<Words> slots() {
        List<Words> shared = new ArrayList<>(sparks.roots());
        shared.addAll(stablePointers.roots());
        shared.addAll(references.finalised().roots());
        shared.addAll(pins.roots());
        return shared;
    }
}
