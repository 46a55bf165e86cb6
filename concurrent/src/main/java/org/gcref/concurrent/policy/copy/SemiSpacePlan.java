package org.gcref.concurrent.policy.copy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gcref.concurrent.alloc.AllocationArea;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldContext;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldPlan;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Two equal halves: mutators allocate in one, and a collection copies its live objects to the other.
 *
 * <p>Note [Room for elided tails]: a collection can make a tail-compacted heap grow. When a tail is evacuated before
 * its parent, the parent needs its pointer back, and that can happen to every elided tail at once. So the allocation
 * area ends one word early for each of them (ROOM-TO-COPY).
 */
public final class SemiSpacePlan implements StopTheWorldPlan {
    private static final String COLLECTING = "semispaces.collect";

    private final StopTheWorldContext context;
    private final Copier.Factory copiers;
    private final int half;

    /** The start of the half in use. */
    private final Words current;

    private SemiSpacePlan(StopTheWorldContext context, Copier.Factory copiers) {
        this.context = context;
        this.copiers = copiers;
        half = context.memory().size() / 2;
        current = context.machine().words("from-space", 1);
    }

    /** The plan for an empty heap that is collected by these copiers. */
    public static SemiSpacePlan create(StopTheWorldContext context, Copier.Factory copiers) {
        SemiSpacePlan plan = new SemiSpacePlan(context, copiers);
        plan.adopt(Addresses.BASE);
        context.machine().monitor(Invariant.ROOM_TO_COPY, COLLECTING, plan::checkRoom);
        return plan;
    }

    public static Function<StopTheWorldContext, StopTheWorldPlan> copiedBy(Copier.Factory copiers) {
        return context -> create(context, copiers);
    }

    /** Takes over a heap whose objects, none of them compacted, lie in the lower half up to {@code top}. */
    public void adopt(@Address int top) {
        current.set(0, Addresses.BASE);
        context.area().open(top, Addresses.plus(Addresses.BASE, half));
    }

    /** The start of the half in use. */
    public @Address int start() {
        return current.getPointer(0);
    }

    public static Guarantees guarantees(Layout layout) {
        return MutatorWorld.withFeatures(Guarantees.of(50, layout)).withMinimumWords(2);
    }

    @Override
    public void collect(Scope scope, int request, RootSet roots) {
        context.observer().beforeCollection(Scope.FULL);
        context.machine().announce(COLLECTING);
        @Address int start = start();
        Region from = new Region(start, context.area().top(), Region.Use.OBJECTS);
        Region to = otherHalf(start);
        Copier copier = copiers.create(context.machine(), context.memory(), from, to);
        copier.copy(roots.all());
        RetainedReferences retained = roots.process(Scope.FULL, copier::hasTraced);
        @Address int top = copier.copy(retained.slots());
        retained.commit(AddressPredicate.ALWAYS);
        context.memory().discard(from.start(), from.end());
        current.set(0, to.start());
        context.area().open(top, Addresses.plus(to.end(), -copier.elidedTails()));
        context.observer().afterCollection(copier.layout());
    }

    private Region otherHalf(@Address int start) {
        @Address int other = start == Addresses.BASE ? Addresses.plus(start, half) : Addresses.BASE;
        return new Region(other, Addresses.plus(other, half), Region.Use.RESERVE);
    }

    @Override
    public List<Region> regions() {
        @Address int start = current.peekPointer(0);
        AllocationArea area = context.area();
        List<Region> regions = new ArrayList<>(List.of(
                new Region(start, area.peekTop(), Region.Use.OBJECTS),
                new Region(area.peekTop(), area.peekLimit(), Region.Use.FREE),
                new Region(area.peekLimit(), Addresses.plus(start, half), Region.Use.RESERVE)));
        regions.add(start == Addresses.BASE ? regions.size() : 0, otherHalf(start));
        regions.add(new Region(
                Addresses.plus(Addresses.BASE, 2 * half), context.memory().end(), Region.Use.WASTE));
        return regions;
    }

    private Optional<String> checkRoom() {
        long needed = 0;
        for (@Address int at = current.peekPointer(0); at < context.area().peekTop(); ) {
            long header = context.memory().peek(at);
            needed += Header.isObject(header) ? Header.fullSize(header) : 0;
            at = Addresses.plus(at, Header.extent(header));
        }
        return needed <= half
                ? Optional.empty()
                : Optional.of("from-space could grow to " + needed + " words, but to-space has " + half);
    }
}
