package org.gcref.concurrent.policy.compact;

import java.util.List;
import java.util.function.Function;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Option;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** One heap's compactor: marks, then slides. Its only memory besides the heap is a mark stack of fixed size. */
public final class Compactor {
    public static final Option MARK_STACK = Option.number(
            "mark-stack",
            "The entries in the mark stack. When it is full, marking goes on by pointer reversal.",
            0,
            1 << 24,
            1024,
            0,
            1,
            3);

    private static final String MARKED = "compact.marked";
    private static final String SLID = "compact.slid";
    private static final int START = 0;
    private static final int END = 1;

    private final Machine machine;
    private final HeapMemory memory;
    private final Words markStack;

    /** Where the objects lie at the last announced step, for the monitors. */
    private final Words range;

    private Compactor(Machine machine, HeapMemory memory, int stackEntries) {
        this.machine = machine;
        this.memory = memory;
        markStack = machine.words("mark stack", stackEntries);
        range = machine.words("compacted range", 2);
    }

    public static Compactor create(Machine machine, HeapMemory memory, Settings settings) {
        // No more objects than the heap has words can be waiting at once.
        Compactor compactor = new Compactor(machine, memory, Math.min(settings.number(MARK_STACK), memory.size()));
        machine.monitor(
                Invariant.REVERSAL_RESTORES, MARKED, () -> CompactionMonitors.marked(memory, compactor.range()));
        machine.monitor(Invariant.NO_THREAD_LEFT, SLID, () -> CompactionMonitors.slid(memory, compactor.range()));
        return compactor;
    }

    /**
     * Slides the live objects between {@code start} and {@code top} to the bottom of the heap, and returns their new
     * end. Forwarding pointers among them are followed like indirections.
     */
    public @Address int compact(RootSet roots, @Address int start, @Address int top) {
        return compact(roots.all(), traced -> roots.process(Scope.FULL, traced), start, top);
    }

    /** The same, for a caller that may have processed the weak pointers already. */
    public @Address int compact(
            List<Words> roots,
            Function<AddressPredicate, RetainedReferences> process,
            @Address int start,
            @Address int top) {
        PointerReversalMarker marker = new PointerReversalMarker(machine, memory, markStack);
        marker.mark(roots);
        // An abandoned copy has copied only what the roots reach.
        RetainedReferences retained = process.apply(
                object -> PointerReversalMarker.isMarked(memory.get(object)) || Header.isForwarded(memory.get(object)));
        marker.mark(retained.slots());
        announce(MARKED, start, top);
        @Address int end = new PointerThreader(memory, retained.after(roots)).slide(machine, start, top);
        retained.commit(AddressPredicate.ALWAYS);
        memory.discard(end, top);
        announce(SLID, Addresses.BASE, end);
        return end;
    }

    private void announce(String step, @Address int start, @Address int end) {
        range.set(START, start);
        range.set(END, end);
        machine.announce(step);
    }

    private Region range() {
        return new Region(range.peekPointer(START), range.peekPointer(END), Region.Use.OBJECTS);
    }
}
