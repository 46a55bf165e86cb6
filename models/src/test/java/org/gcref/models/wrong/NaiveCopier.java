package org.gcref.models.wrong;

import java.util.stream.IntStream;
import org.gcref.concurrent.copying.Copier;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;

/** A plain breadth-first copier, with a method to override for each way of getting it wrong. */
class NaiveCopier extends Copier {
    NaiveCopier(Machine machine, HeapMemory memory, Region from, Region to) {
        super(machine, memory, from, to);
    }

    @Override
    public Layout layout() {
        return Layout.BREADTH_FIRST;
    }

    @Override
    public int evacuate(int pointer) {
        if (!inFromSpace(pointer)) {
            return pointer;
        }
        long header = memory.get(pointer);
        if (!Header.isObject(header)) {
            return evacuate(Header.target(header));
        }
        int copy = free;
        free += Header.size(header);
        memory.copy(pointer, copy, Header.size(header));
        forward(pointer, copy, header);
        return copy;
    }

    void forward(int object, int copy, long header) {
        memory.set(object, Header.forwarded(copy, Header.size(header)));
    }

    IntStream fields(long header) {
        return IntStream.range(0, Header.pointers(header));
    }

    @Override
    protected void scavenge() {
        for (int scan = unscanned; scan < free; scan += Header.fullSize(memory.get(scan))) {
            long header = memory.get(scan);
            for (int field : fields(header).toArray()) {
                int address = Header.fieldAddress(scan, header, field);
                memory.setPointer(address, evacuate(memory.getPointer(address)));
            }
        }
    }
}
