package org.gcref.concurrent.policy.replicating;

import java.util.List;
import org.gcref.concurrent.alloc.AllocationArea;
import org.gcref.concurrent.alloc.AllocationBuffer;
import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * A heap in thirds: two that take turns as from-space, and the forwarding links.
 *
 * @param state where from-space starts, and how many links the last cycle may have set
 */
public record ReplicatingPlan(
        ConcurrentContext context, int third, AllocationArea area, CrossingMap crossings, Words state)
        implements ConcurrentPlan {
    private static final int FROM = 0;
    private static final int LINKED = 1;

    public static ReplicatingPlan create(ConcurrentContext context) {
        Machine machine = context.machine();
        ReplicatingPlan plan = new ReplicatingPlan(
                context,
                context.memory().size() / 3,
                new AllocationArea(machine, Addresses.MAX_HEAP_WORDS),
                new CrossingMap(machine, context.pages(), false),
                machine.words("from-space", 2));
        plan.state.set(FROM, Addresses.BASE);
        plan.state.set(LINKED, plan.third);
        plan.area.open(Addresses.BASE, Addresses.plus(Addresses.BASE, plan.third));
        ReplicationMonitors.register(plan);
        return plan;
    }

    @Address
    int fromStart() {
        return state.getPointer(FROM);
    }

    @Address
    int peekFromStart() {
        return state.peekPointer(FROM);
    }

    int linkedWords() {
        return (int) state.get(LINKED);
    }

    @Address
    int otherThan(@Address int start) {
        return start == Addresses.BASE ? Addresses.plus(start, third) : Addresses.BASE;
    }

    ForwardingTable forwardingFrom(@Address int start) {
        return new ForwardingTable(context.memory(), start, Addresses.plus(Addresses.BASE, 2 * third));
    }

    /** Makes to-space, with copies up to {@code top}, the space that mutators use. The world must be stopped. */
    Usage flip(@Address int top) {
        @Address int from = fromStart();
        @Address int to = otherThan(from);
        context.memory().discard(from, area.top());
        state.set(LINKED, area.top() - from);
        state.set(FROM, to);
        area.open(top, Addresses.plus(to, third));
        return usage(top - to);
    }

    /** Every cycle copies all that is live, so it waits as long as the pacer lets it. */
    private Usage usage(long live) {
        return new Usage(third, live, third - live, third);
    }

    /** The final stop rewrites every slot, so dirty bits for them would save nothing. */
    @Override
    public Needs needs() {
        return new Needs(Integer.MAX_VALUE, true, false, Layout.CONTIGUOUS);
    }

    @Override
    public Usage empty() {
        return usage(0);
    }

    @Override
    public Allocator newAllocator() {
        AllocationBuffer buffer = new AllocationBuffer(context.machine());
        return new Allocator() {
            @Override
            public @Address int take(long header) {
                return buffer.take(Header.size(header));
            }

            @Override
            public @Address int refill(long header) {
                retire();
                if (!area.refill(buffer, Header.size(header), context.pages().words())) {
                    return Addresses.NULL;
                }
                context.pacer().allocated(buffer.end() - buffer.next());
                return take(header);
            }

            @Override
            public void retire() {
                area.retire(buffer, context.memory());
            }
        };
    }

    @Override
    public Tracer newTracer(Scope scope) {
        return new ReplicationCycle(this);
    }

    @Override
    public List<Region> regions() {
        @Address int from = peekFromStart();
        @Address int forwarding = forwardingFrom(from).table();
        @Address int end = Addresses.plus(forwarding, third);
        return List.of(
                new Region(Addresses.BASE, from, Region.Use.RESERVE),
                new Region(from, area.peekTop(), Region.Use.OBJECTS),
                new Region(area.peekTop(), area.peekLimit(), Region.Use.FREE),
                new Region(area.peekLimit(), end, Region.Use.RESERVE),
                new Region(end, context.memory().end(), Region.Use.WASTE));
    }
}
