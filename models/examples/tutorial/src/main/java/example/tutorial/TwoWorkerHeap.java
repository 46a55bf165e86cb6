package example.tutorial;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;

/** A heap with a nursery, whose full collections several workers share. */
final class TwoWorkerHeap extends NurseryHeap {
    /** The header of an object that a worker is copying. Tags 5 to 7 are a collector's own. */
    private static final long CLAIMED = 7;

    private final int workers;
    /** One word: where the next copy goes. */
    private final Words free;

    private boolean copying;

    TwoWorkerHeap(Machine machine, int words, HeapObserver observer, int workers) {
        super(machine, words, observer);
        this.workers = workers;
        free = machine.words("free", 1);
        machine.watch(Invariant.FORWARDED_ONCE, memory, this::checkClaim);
    }

    private Optional<String> checkClaim(int address, long old, long value) {
        boolean isClaim = copying && address >= start && address < end() && value == CLAIMED;
        return isClaim && !Header.isObject(old)
                ? Optional.of("the object at " + address + " is claimed by a second worker")
                : Optional.empty();
    }

    @Override
    Layout fullLayout() {
        return Layout.CONTIGUOUS;
    }

    @Override
    int copyTo(int other) {
        copying = true;
        free.set(0, other);
        List<Task> helpers = new ArrayList<>();
        for (int worker = 1; worker < workers; worker++) {
            int first = worker;
            helpers.add(machine.spawn("worker " + worker, () -> work(first)));
        }
        work(0);
        helpers.forEach(Task::join);
        copying = false;
        return free.getPointer(0);
    }

    /** Evacuates this worker's share of the slots, and scavenges every copy that it makes. */
    private void work(int worker) {
        Deque<Integer> copies = new ArrayDeque<>();
        for (SimpleMutator mutator : mutators) {
            for (int slot = worker; slot < mutator.slots(); slot += workers) {
                mutator.roots.set(slot, evacuate(mutator.roots.getPointer(slot), copies));
            }
        }
        while (!copies.isEmpty()) {
            int copy = copies.pop();
            long header = memory.get(copy);
            for (int field = 0; field < Header.pointers(header); field++) {
                int address = Header.fieldAddress(copy, header, field);
                memory.set(address, evacuate(memory.getPointer(address), copies));
            }
        }
    }

    private int evacuate(int pointer, Deque<Integer> copies) {
        int object = pointer;
        while (object != Addresses.NULL) {
            long header = memory.getAcquire(object);
            if (Header.isForwarded(header)) {
                return Header.target(header);
            } else if (Header.isIndirection(header)) {
                object = Header.target(header);
            } else if (header == CLAIMED) {
                memory.awaitChange(object, CLAIMED);
            } else if (memory.compareAndSet(object, header, CLAIMED)) {
                int size = Header.size(header);
                int copy = (int) free.getAndAdd(0, size);
                memory.set(copy, header);
                memory.copy(object + 1, copy + 1, size - 1);
                memory.setRelease(object, Header.forwarded(copy, size));
                copies.push(copy);
                return copy;
            }
        }
        return Addresses.NULL;
    }
}
