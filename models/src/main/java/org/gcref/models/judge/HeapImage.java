package org.gcref.models.judge;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** What a linear scan finds in a stopped heap. Making one checks WORDS-ACCOUNTED, HEAP-WALKABLE and the headers. */
final class HeapImage {
    private final List<Region> regions;

    /** The lowest address in a region of objects. Bit sets count from here, so their size follows what is in use. */
    private final @Address int origin;

    private final @Address int top;
    private final BitSet starts = new BitSet();

    /** The region of the last address that was looked up, which is likely to have the next too. */
    private int lastFound;

    HeapImage(RawHeap heap) {
        regions = List.copyOf(heap.view().regions());
        checkTiling(regions, heap.words());
        @Address int lowest = Addresses.NULL;
        @Address int highest = Addresses.BASE;
        for (Region region : regions) {
            if (region.use() == Region.Use.OBJECTS && region.words() > 0) {
                lowest = lowest == Addresses.NULL ? region.start() : lowest;
                highest = region.end();
                scan(heap, region, lowest, starts);
            }
        }
        origin = lowest;
        top = highest;
    }

    private static void checkTiling(List<Region> regions, int words) {
        long next = Addresses.BASE;
        for (Region region : regions) {
            if (region.start() != next || region.words() < 0) {
                throw Invariant.WORDS_ACCOUNTED.violated(
                        "the regions so far end at " + next + ", but the next is " + describe(region));
            }
            next = region.end();
        }
        if (next - Addresses.BASE != words) {
            throw Invariant.WORDS_ACCOUNTED.violated(
                    "the regions cover " + (next - Addresses.BASE) + " words of a heap of " + words);
        }
    }

    private static void scan(RawHeap heap, Region region, @Address int origin, BitSet starts) {
        for (@Address int at = region.start(); at < region.end(); ) {
            long header = heap.word(at);
            boolean isObject = Header.isObject(header);
            if (isObject && Header.isTailElided(header)) {
                checkElision(at, header);
            }
            boolean known = isObject || Header.isIndirection(header) || Header.isFiller(header);
            if (!known || Header.extent(header) < 1 || Header.extent(header) > region.end() - at) {
                throw Invariant.HEAP_WALKABLE.violated("a scan of " + describe(region) + " meets "
                        + Header.describe(header) + " at " + at
                        + (known ? ", which does not fit" : ", where an object should start"));
            }
            if (!Header.isFiller(header)) {
                starts.set(at - origin);
            }
            at = Addresses.plus(at, Header.extent(header));
        }
    }

    private static void checkElision(@Address int object, long header) {
        if (Header.is(header, Kind.MUTABLE) || Header.pointers(header) == 0) {
            throw Invariant.MUTABLE_KEEPS_TAIL.violated("the object at " + object + " is " + Header.describe(header));
        }
    }

    private static String describe(Region region) {
        return region.use().name().toLowerCase(Locale.ROOT) + " [" + region.start() + ", " + region.end() + ")";
    }

    List<Region> regions() {
        return regions;
    }

    @Address
    int origin() {
        return origin;
    }

    /** Whether an object or an indirection starts here. */
    boolean isStart(long address) {
        return address >= origin && address <= Integer.MAX_VALUE && starts.get((int) address - origin);
    }

    /** The objects and indirections that are not in a set. Both count from the origin. */
    BitSet startsOutside(BitSet offsets) {
        BitSet rest = (BitSet) starts.clone();
        rest.andNot(offsets);
        return rest;
    }

    /** Where the first gap between two objects is; null if there is none. */
    @Address
    int firstGap(RawHeap heap) {
        @Address int at = origin;
        while (at != Addresses.NULL && at < top && isStart(at)) {
            at = Addresses.plus(at, Header.extent(heap.word(at)));
        }
        return at < top ? at : Addresses.NULL;
    }

    /** Says what lies at an address where no object starts. */
    String whatIsAt(long address) {
        for (Region region : regions) {
            if (address >= region.start() && address < region.end()) {
                return region.use() == Region.Use.OBJECTS ? "where no object starts" : "in " + describe(region);
            }
        }
        return "outside the heap";
    }

    /** The end of the last object. */
    @Address
    int top() {
        return top;
    }

    /** The region that an address in the heap lies in. */
    Region regionAt(@Address int address) {
        if (regions.get(lastFound).contains(address)) {
            return regions.get(lastFound);
        }
        int low = 0;
        for (int high = regions.size() - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (regions.get(middle).end() <= address) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        lastFound = low;
        return regions.get(low);
    }
}
