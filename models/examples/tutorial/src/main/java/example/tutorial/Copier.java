package example.tutorial;

import java.util.List;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Words;

/** One breadth-first copy of what is live among the condemned words, from {@code low} up to {@code high}. */
final class Copier {
    private final Words memory;
    private final int low;
    private final int high;
    /** The copies below this have been scavenged. */
    private int scan;
    /** Where the next copy goes. */
    private int top;

    Copier(Words memory, int low, int high, int to) {
        this.memory = memory;
        this.low = low;
        this.high = high;
        scan = to;
        top = to;
    }

    /** Where an object is after the collection. It is copied, if it is condemned and has no copy yet. */
    private int evacuate(int pointer) {
        int object = pointer;
        while (isCondemned(object) && Header.isIndirection(memory.get(object))) {
            object = Header.target(memory.get(object));
        }
        if (!isCondemned(object)) {
            return object;
        }
        long header = memory.get(object);
        if (Header.isForwarded(header)) {
            return Header.target(header);
        }
        int copy = top;
        top += Header.size(header);
        memory.copy(object, copy, Header.size(header));
        memory.set(object, Header.forwarded(copy, Header.size(header)));
        return copy;
    }

    private boolean isCondemned(int address) {
        return address >= low && address < high;
    }

    /** Evacuates what an object or an updated thunk points to. */
    void scavenge(int object) {
        long header = memory.get(object);
        if (Header.isIndirection(header)) {
            memory.set(object, Header.indirection(evacuate(Header.target(header)), Header.extent(header)));
            return;
        }
        for (int field = 0; field < Header.pointers(header); field++) {
            int address = Header.fieldAddress(object, header, field);
            memory.set(address, evacuate(memory.getPointer(address)));
        }
    }

    void evacuateRoots(List<SimpleMutator> mutators) {
        for (SimpleMutator mutator : mutators) {
            for (int slot = 0; slot < mutator.slots(); slot++) {
                mutator.roots.set(slot, evacuate(mutator.roots.getPointer(slot)));
            }
        }
    }

    /** Scavenges the copies until none is left, and returns where they end. */
    int finish() {
        for (; scan < top; scan += Header.size(memory.get(scan))) {
            scavenge(scan);
        }
        return top;
    }
}
