package org.gcref.models.oracle.invariants;

import java.util.BitSet;
import java.util.Collection;
import org.gcref.models.oracle.state.AllocationRequest;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;
import org.gcref.spec.qual.Address;

/** SHARE-HONOURED: how much of a collector's share is used, in words or in occupied blocks. */
public final class ShareCheck {
    private final Guarantees guarantees;
    private final int heapWords;

    /** The size of a block, or 0 if the share is counted in words. */
    private final int blockWords;

    private final BitSet occupied = new BitSet();
    private long words;
    private boolean anyPinned;

    /** A share of which nothing is used. */
    public ShareCheck(Guarantees guarantees, int heapWords) {
        this.guarantees = guarantees;
        this.heapWords = heapWords;
        blockWords = guarantees.blockWords(heapWords).orElse(0);
    }

    public void add(Collection<Node> objects) {
        objects.forEach(this::add);
    }

    public void add(Node object) {
        add(object.address(), object.size(), object.isPinned());
    }

    public void add(@Address int address, int size, boolean pinned) {
        words += charge(size, pinned);
        anyPinned |= pinned;
        if (blockWords > 0) {
            int offset = address - Addresses.BASE;
            occupied.set(offset / blockWords, (offset + size - 1) / blockWords + 1);
        }
    }

    /** What a pin asks for. */
    public AllocationRequest pinRequest() {
        return new AllocationRequest(
                guarantees.capacity().map(limits -> limits.pinCharge(heapWords)).orElse(0L), false);
    }

    /** So many more objects have been pinned. */
    public void addPins(int objects) {
        if (objects > 0) {
            words += objects * pinRequest().words();
            anyPinned = true;
        }
    }

    private long charge(long size, boolean pinned) {
        return pinned
                ? guarantees
                        .capacity()
                        .map(limits -> limits.pinnedCharge(size, heapWords))
                        .orElse(size)
                : guarantees.charge(size, heapWords);
    }

    /** Whether the collector has promised room for one more object. */
    public boolean hasRoomFor(AllocationRequest request) {
        long size = request.words();
        long largest = anyPinned
                ? guarantees
                        .capacity()
                        .map(limits -> limits.largestBesidePinned(heapWords))
                        .orElse((long) heapWords)
                : heapWords;
        if (size > largest) {
            return false;
        }
        if (blockWords == 0) {
            return charge(size, request.pinned()) <= guarantees.shareOf(heapWords) - words;
        }
        long blocks = (size + blockWords - 1) / blockWords;
        return 100 * (occupied.cardinality() + blocks) * blockWords <= (long) guarantees.sharePercent() * heapWords
                && longestFreeRun() >= blocks;
    }

    private int longestFreeRun() {
        int blocks = heapWords / blockWords;
        int longest = 0;
        for (int start = occupied.nextClearBit(0); start < blocks; ) {
            int next = occupied.nextSetBit(start);
            int end = next < 0 ? blocks : Math.min(blocks, next);
            longest = Math.max(longest, end - start);
            start = end == blocks ? end : occupied.nextClearBit(end);
        }
        return longest;
    }

    /** Throws if the collector had promised room for an object that it refused. */
    public void checkRefusal(AllocationRequest request) {
        if (hasRoomFor(request)) {
            throw Invariant.SHARE_HONOURED.violated("an object of " + request.words() + " words was refused with "
                    + (blockWords == 0
                            ? words + " words live, though the collector guarantees " + guarantees.shareOf(heapWords)
                            : occupied.cardinality() + " blocks of " + blockWords + " words occupied and "
                                    + longestFreeRun() + " free together, though the collector guarantees "
                                    + guarantees.sharePercent() + "%")
                    + " of " + heapWords);
        }
    }
}
