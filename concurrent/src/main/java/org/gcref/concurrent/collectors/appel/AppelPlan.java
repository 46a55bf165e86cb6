package org.gcref.concurrent.collectors.appel;

import java.util.List;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldContext;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldPlan;
import org.gcref.concurrent.policy.copy.BreadthFirstCopier;
import org.gcref.concurrent.policy.copy.Copier;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Addresses;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Word;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The old generation at the bottom of the heap, and the rest in halves.
 *
 * <pre>
 * | old generation | reserve | nursery |
 * </pre>
 *
 * A minor collection copies the nursery's survivors onto the end of the old generation, where the reserve has room for
 * all of them. A major one follows when the old generation has taken half of the room that the last major one left.
 */
final class AppelPlan implements StopTheWorldPlan {
    private static final int OLD_END = 0;
    private static final int MAJOR_AT = 1;

    private final StopTheWorldContext context;
    private final HeapMemory memory;
    private final BoundedRememberedSet remembered;
    private final MajorCollection major;

    /** Written only while the world is stopped. */
    private final Words bounds;

    private final Word nurseryStart;

    private AppelPlan(StopTheWorldContext context, Settings settings, boolean optimistic) {
        this.context = context;
        memory = context.memory();
        remembered = new BoundedRememberedSet(context.machine(), memory, settings);
        major = new MajorCollection(context.machine(), memory, settings, optimistic);
        bounds = context.machine().words("generations", 2);
        nurseryStart = Word.of(context.machine(), "nursery");
    }

    static AppelPlan create(StopTheWorldContext context, Settings settings, boolean optimistic) {
        AppelPlan plan = new AppelPlan(context, settings, optimistic);
        plan.startCycle(Addresses.BASE);
        return plan;
    }

    @Override
    public void postWriteBarrier(@Address int object, @Address int value) {
        long nursery = nurseryStart.get();
        if (object < nursery && value >= nursery) {
            remembered.add(object);
        }
    }

    /** Looking for a young pointer would cost as much as the scan that it might save. */
    @Override
    public void postCopyBarrier(@Address int target) {
        if (target < nurseryStart.get()) {
            remembered.add(target);
        }
    }

    @Override
    public void collect(Scope scope, int request, RootSet roots) {
        // A bulk copy can leave an object remembered though the nursery is empty, and a major collection would move it.
        if (scope == Scope.MINOR || context.area().top() > nurseryStart.get() || !remembered.isEmpty()) {
            minor(roots);
        }
        if (scope == Scope.FULL || oldEnd() > bounds.get(MAJOR_AT) || request > memory.end() - oldEnd()) {
            context.observer().beforeCollection(Scope.FULL);
            MajorCollection.Result result = major.collect(roots, oldEnd());
            startCycle(result.end());
            context.observer().afterCollection(result.layout());
        }
    }

    private void minor(RootSet roots) {
        context.observer().beforeCollection(Scope.MINOR);
        @Address int oldEnd = oldEnd();
        Region nursery = new Region(nurseryStart.getPointer(), context.area().top(), Region.Use.OBJECTS);
        Region reserve = new Region(/* start= */ oldEnd, /* end= */ nursery.start(), Region.Use.RESERVE);
        Copier copier = new BreadthFirstCopier(context.machine(), memory, nursery, reserve);
        // Every survivor is promoted, so no old object points into the nursery afterwards.
        copier.copy(roots.all(), () -> remembered.drain(copier, oldEnd));
        RetainedReferences retained = roots.process(Scope.MINOR, copier::hasTraced);
        divide(copier.copy(retained.slots()));
        retained.commit(AddressPredicate.ALWAYS);
        memory.discard(nursery.start(), nursery.end());
        context.observer().afterCollection(Layout.BREADTH_FIRST);
    }

    /**
     * An object too large for the nursery is born old. The nursery is empty, so all that it can point to is old too.
     */
    @Override
    public @Address int reserveElsewhere(int words) {
        @Address int object = oldEnd();
        if (words > memory.end() - object) {
            return Addresses.NULL;
        }
        context.machine().announce("appel.born-old");
        divide(Addresses.plus(object, words));
        return object;
    }

    private void startCycle(@Address int oldEnd) {
        divide(oldEnd);
        bounds.set(MAJOR_AT, oldEnd + (memory.end() - oldEnd) / 2);
    }

    /** Splits what lies above the old generation. The reserve gets the odd word (ROOM-TO-COPY). */
    private void divide(@Address int oldEnd) {
        @Address int nursery = Addresses.plus(memory.end(), -((memory.end() - oldEnd) / 2));
        bounds.set(OLD_END, oldEnd);
        nurseryStart.set(nursery);
        context.area().open(nursery, memory.end());
    }

    private @Address int oldEnd() {
        return bounds.getPointer(OLD_END);
    }

    @Override
    public List<Region> regions() {
        @Address int oldEnd = bounds.peekPointer(OLD_END);
        @Address int nursery = nurseryStart.peekPointer();
        @Address int top = context.area().peekTop();
        return List.of(
                new Region(Addresses.BASE, oldEnd, Region.Use.OBJECTS, 1, 0),
                new Region(oldEnd, nursery, Region.Use.RESERVE),
                new Region(nursery, top, Region.Use.OBJECTS),
                new Region(top, memory.end(), Region.Use.FREE));
    }
}
