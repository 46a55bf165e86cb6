package example.marksweep;

import java.util.ArrayDeque;
import java.util.Deque;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Words;

/** Objects, with fillers in the gaps between them. */
final class Space {
    private static final long MARK = Long.lowestOneBit(Header.FLAGS);

    private final Words memory;

    /** Where the search for a gap goes on from. */
    private int cursor = Addresses.BASE;

    Space(Words memory) {
        this.memory = memory;
        memory.set(Addresses.BASE, Header.filler(memory.length() - Addresses.BASE));
    }

    /** The start of the next gap that is large enough, or null. */
    int allocate(int words) {
        for (; cursor < memory.length(); cursor += Header.extent(memory.get(cursor))) {
            long header = memory.get(cursor);
            if (Header.isFiller(header) && Header.extent(header) >= words) {
                if (Header.extent(header) > words) {
                    memory.set(cursor + words, Header.filler(Header.extent(header) - words));
                }
                return cursor;
            }
        }
        return Addresses.NULL;
    }

    /** What a pointer stands for: an updated thunk stands for its value. */
    int resolve(long pointer) {
        int object = (int) pointer;
        while (object != Addresses.NULL && Header.isIndirection(memory.get(object))) {
            object = Header.target(memory.get(object));
        }
        return object;
    }

    /** Marks all that some slots reach. */
    void mark(Words slots) {
        Deque<Integer> unscanned = new ArrayDeque<>();
        for (int slot = 0; slot < slots.length(); slot++) {
            visit(slots, slot, unscanned);
        }
        while (!unscanned.isEmpty()) {
            int object = unscanned.pop();
            long header = memory.get(object);
            for (int field = 0; field < Header.pointers(header); field++) {
                visit(memory, Header.fieldAddress(object, header, field), unscanned);
            }
        }
    }

    private void visit(Words holder, int index, Deque<Integer> unscanned) {
        int object = resolve(holder.get(index));
        holder.set(index, object);
        if (object != Addresses.NULL && (memory.get(object) & MARK) == 0) {
            memory.set(object, memory.get(object) | MARK);
            unscanned.push(object);
        }
    }

    /** Unmarks the marked objects, and makes each run of anything else one filler. */
    void sweep() {
        int gap = Addresses.BASE;
        for (int at = Addresses.BASE; at < memory.length(); ) {
            long header = memory.get(at);
            int next = at + Header.extent(header);
            if (Header.isObject(header) && (header & MARK) != 0) {
                memory.set(at, header & ~MARK);
                gap = next;
            } else {
                memory.set(gap, Header.filler(next - gap));
            }
            at = next;
        }
        cursor = Addresses.BASE;
    }
}
