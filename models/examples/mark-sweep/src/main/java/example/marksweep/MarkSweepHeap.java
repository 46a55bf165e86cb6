package example.marksweep;

import java.util.ArrayList;
import java.util.List;
import org.gcref.spec.Addresses;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** What the mutators share, and what the judges may see of it. */
final class MarkSweepHeap implements Heap, HeapView {
    final Words memory;
    final Space space;
    final Turn turn;
    final List<MarkSweepMutator> mutators = new ArrayList<>();
    private final Machine machine;
    private final HeapObserver observer;

    MarkSweepHeap(Machine machine, int words, HeapObserver observer) {
        this.machine = machine;
        this.observer = observer;
        memory = machine.words("heap", Addresses.BASE + words);
        space = new Space(memory);
        turn = new Turn(machine);
    }

    @Override
    public Mutator attach(int slots) {
        turn.take();
        return newMutator(slots);
    }

    MarkSweepMutator newMutator(int slots) {
        MarkSweepMutator mutator = new MarkSweepMutator(this, machine.words("roots", slots));
        mutators.add(mutator);
        return mutator;
    }

    void collect() {
        observer.beforeCollection(Scope.FULL);
        mutators.forEach(mutator -> space.mark(mutator.roots));
        space.sweep();
        observer.afterCollection(Layout.UNMOVED);
    }

    @Override
    public HeapView view() {
        return this;
    }

    @Override
    public long word(int address) {
        return memory.peek(address);
    }

    @Override
    public List<Region> regions() {
        return List.of(new Region(Addresses.BASE, memory.length(), Region.Use.OBJECTS));
    }

    @Override
    public List<? extends Mutator> mutators() {
        return mutators;
    }
}
