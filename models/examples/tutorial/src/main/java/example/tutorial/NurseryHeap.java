package example.tutorial;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;

/** Two spaces, whose objects up to {@code top} are old. New ones go to a nursery in the upper part of the room above. */
class NurseryHeap extends TwoSpaceHeap {
    /** The old objects that may point into the nursery, in address order. */
    private final SortedSet<Integer> remembered = new TreeSet<>();

    private int nursery;
    /** Where the next new object goes. */
    private int next;

    NurseryHeap(Machine machine, int words, HeapObserver observer) {
        super(machine, words, observer);
        emptyNursery();
    }

    /** Leaves as much room below the nursery as it has itself, so its survivors are sure to fit. */
    private void emptyNursery() {
        nursery = end() - (end() - top) / 2;
        next = nursery;
        remembered.clear();
    }

    @Override
    final void written(int holder, int target) {
        if (holder < nursery && target >= nursery) {
            remembered.add(holder);
        }
    }

    @Override
    final int allocate(int words) {
        if (words > end() - next && survivorsFit()) {
            collectNursery();
        }
        if (words > end() - next) {
            collectAll();
            if (words > end() - top) {
                return Addresses.NULL;
            }
            // A large object widens the nursery, so that no object is born old.
            nursery = Math.min(nursery, end() - words);
            next = nursery;
        }
        next += words;
        return next - words;
    }

    /** False only in a nursery that has been widened. */
    private boolean survivorsFit() {
        return next - nursery <= nursery - top;
    }

    @Override
    final void collect(Scope scope) {
        if (scope == Scope.MINOR && survivorsFit()) {
            collectNursery();
        } else {
            collectAll();
        }
    }

    private void collectNursery() {
        observer.beforeCollection(Scope.MINOR);
        Copier copier = new Copier(memory, nursery, next, top);
        copier.evacuateRoots(mutators);
        remembered.forEach(copier::scavenge);
        top = copier.finish();
        memory.discard(nursery, next - nursery);
        emptyNursery();
        observer.afterCollection(Layout.BREADTH_FIRST);
    }

    private void collectAll() {
        observer.beforeCollection(Scope.FULL);
        flip();
        emptyNursery();
        observer.afterCollection(fullLayout());
    }

    Layout fullLayout() {
        return Layout.BREADTH_FIRST;
    }

    @Override
    final List<Region> regionsInUse() {
        return List.of(
                new Region(start, top, Region.Use.OBJECTS, 1, 0),
                new Region(top, nursery, Region.Use.RESERVE),
                new Region(nursery, next, Region.Use.OBJECTS, 0, 0),
                new Region(next, end(), Region.Use.FREE));
    }
}
