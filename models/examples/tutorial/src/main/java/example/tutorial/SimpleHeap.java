package example.tutorial;

import java.util.ArrayList;
import java.util.List;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** What all three steps share: the memory, the mutators, and the turn that they take. */
abstract class SimpleHeap implements Heap, HeapView {
    final Machine machine;
    final HeapObserver observer;
    final Words memory;
    final Turn turn;
    final List<SimpleMutator> mutators = new ArrayList<>();

    SimpleHeap(Machine machine, int words, HeapObserver observer) {
        this.machine = machine;
        this.observer = observer;
        memory = machine.words("heap", Addresses.BASE + words);
        turn = new Turn(machine);
    }

    /** The address of so many words, after a collection if need be; null if there is no room even then. */
    abstract int allocate(int words);

    /** Collects at least this much of the heap. */
    abstract void collect(Scope scope);

    /** The write barrier: an object that existed already has been made to point to another. */
    void written(int holder, int target) {}

    /** What a pointer stands for: an updated thunk stands for its value. */
    final int resolve(long pointer) {
        int object = (int) pointer;
        while (object != Addresses.NULL && Header.isIndirection(memory.get(object))) {
            object = Header.target(memory.get(object));
        }
        return object;
    }

    @Override
    public final Mutator attach(int slots) {
        turn.take();
        return newMutator(slots);
    }

    final SimpleMutator newMutator(int slots) {
        SimpleMutator mutator = new SimpleMutator(this, machine.words("roots", slots));
        mutators.add(mutator);
        return mutator;
    }

    @Override
    public final HeapView view() {
        return this;
    }

    @Override
    public final long word(int address) {
        return memory.peek(address);
    }

    @Override
    public final List<? extends Mutator> mutators() {
        return mutators;
    }
}
