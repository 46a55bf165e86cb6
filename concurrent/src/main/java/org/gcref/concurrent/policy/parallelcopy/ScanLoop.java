package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * The inner loop of a worker's scan. It evacuates the <em>common</em> children: those that are small, and bound by age for
 * their parent's space. At any other that needs work it stops, and the {@link Scavenger} takes over.
 *
 * <p>It has no calls, and keeps what seldom changes in fields, since the JIT is short of registers. It is one loop over
 * fields rather than one inside another: the set-up for an inner loop costs more than two fields do.
 */
@ThreadOwned
final class ScanLoop {
    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final Workspace workspace;
    private final boolean locks;
    private final int blockWords;

    /** The scan pointer: the object in hand, its next field, and its end. */
    private @Address int object = Addresses.NULL;

    private @Address int nextField = Addresses.NULL;
    private @Address int objectEnd = Addresses.NULL;

    /** The objects to scan are of this space, and begin before this address. */
    private int space;

    private @Address int stop = Addresses.NULL;

    /** The start of the last common child's block. The next is usually there too. */
    private @Address int commonBlock = Addresses.NULL;

    private @Address int limit = Addresses.NULL;
    private boolean duplicates;

    ScanLoop(ParallelContext context, Workspace workspace) {
        this.context = context;
        this.workspace = workspace;
        blocks = context.blocks();
        blockWords = blocks.blockWords();
        locks = context.tuning().claim() == Forwarding.Strategy.LOCK;
    }

    void begin() {
        context.machine().own(this);
    }

    void end() {
        context.machine().disown(this);
    }

    /** Makes the objects of a space that begin from {@code start} and before {@code until} the ones to scan. */
    void startAt(@Address int start, @Address int until, int ofSpace) {
        nextField = start;
        objectEnd = start;
        stop = until;
        space = ofSpace;
        commonBlock = blocks.start(blocks.count());
    }

    /** Scans up to a field that it cannot deal with, steps over it and returns it. Returns null at the end. */
    @Address
    int scanToUncommon() {
        DirectWords heap = context.memory().words().local();
        @Address int field = nextField;
        @Address int end = objectEnd;
        @Address int free = workspace.free(space);
        limit = workspace.limit(space);
        duplicates = workspace.duplicates();
        while (true) {
            if (field < end) {
                @Address int child = heap.getPointer(field);
                if (child != Addresses.NULL) {
                    if (((child - commonBlock) & -blockWords) != 0 && !isCommon(child)) {
                        break;
                    }
                    long header = heap.getOpaque(child);
                    if (Header.isForwarded(header)) {
                        // The copy is in this space or an older one, so the parent need not be remembered. Nothing is
                        // read through the pointer, which is why there is no acquire.
                        heap.set(field, Header.target(header));
                    } else if (Header.isObject(header)
                            && Header.fullSize(header) <= limit - free
                            && tryEvacuate(heap, child, header, free)) {
                        heap.set(field, free);
                        free = Addresses.plus(free, Header.fullSize(header));
                    } else {
                        break;
                    }
                }
                field = Addresses.plus(field, 1);
            } else if (end < stop) {
                object = end;
                long header = heap.get(end);
                field = Header.fieldAddress(end, header, 0);
                end = Addresses.plus(field, Header.pointers(header));
            } else {
                break;
            }
        }
        workspace.commit(space, free);
        nextField = Addresses.plus(field, 1);
        objectEnd = end;
        return field < end ? field : Addresses.NULL;
    }

    private boolean isCommon(@Address int child) {
        int block = blocks.blockOf(child);
        long state = blocks.state(block);
        if (BlockDescriptors.isCondemnedSmall(state) && context.nextSpace(state) == space) {
            commonBlock = blocks.start(block);
            return true;
        }
        return false;
    }

    /** Constant strategies, so that the JIT drops the ones that are not in use. */
    private boolean tryEvacuate(DirectWords heap, @Address int child, long header, @Address int copy) {
        if (duplicates && Forwarding.mayDuplicate(header)) {
            return Forwarding.tryEvacuate(heap, Forwarding.Strategy.NONE, child, header, copy);
        }
        if (Forwarding.tryEvacuate(
                heap, locks ? Forwarding.Strategy.LOCK : Forwarding.Strategy.CAS, child, header, copy)) {
            return true;
        }
        context.claim().noteLost();
        return false;
    }

    /** The object that the last field was in. */
    @Address
    int object() {
        return object;
    }

    @Address
    int objectEnd() {
        return objectEnd;
    }
}
