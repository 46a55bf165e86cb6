package example.tutorial;

import java.util.ArrayList;
import java.util.List;
import org.gcref.spec.Addresses;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;

/** Two halves. The objects fill one from its start, and a collection copies the live ones to the other. */
class TwoSpaceHeap extends SimpleHeap {
    final int half;
    /** Where the half in use begins. */
    int start = Addresses.BASE;
    /** Where its objects end. */
    int top = Addresses.BASE;

    TwoSpaceHeap(Machine machine, int words, HeapObserver observer) {
        super(machine, words, observer);
        half = words / 2;
    }

    final int end() {
        return start + half;
    }

    @Override
    int allocate(int words) {
        if (words > end() - top) {
            collect(Scope.FULL);
        }
        if (words > end() - top) {
            return Addresses.NULL;
        }
        top += words;
        return top - words;
    }

    @Override
    void collect(Scope scope) {
        observer.beforeCollection(Scope.FULL);
        flip();
        observer.afterCollection(Layout.BREADTH_FIRST);
    }

    /** Copies all that is live to the other half, and frees this one. */
    final void flip() {
        int other = start == Addresses.BASE ? end() : Addresses.BASE;
        top = copyTo(other);
        memory.discard(start, half);
        start = other;
    }

    /** Returns where the copies end. */
    int copyTo(int other) {
        Copier copier = new Copier(memory, start, end(), other);
        copier.evacuateRoots(mutators);
        return copier.finish();
    }

    @Override
    public final List<Region> regions() {
        List<Region> regions = new ArrayList<>();
        regions.add(new Region(Addresses.BASE, start, Region.Use.RESERVE));
        regions.addAll(regionsInUse());
        regions.add(new Region(end(), memory.length(), Region.Use.RESERVE));
        return regions;
    }

    List<Region> regionsInUse() {
        return List.of(new Region(start, top, Region.Use.OBJECTS), new Region(top, end(), Region.Use.FREE));
    }
}
