package org.gcref.models.oracle.heap;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** What a linear scan finds in a heap, and where its pointers lead. */
public final class HeapImage {
    /** Past this many links, a chain is checked for a cycle and its end is remembered. */
    private static final int SHORT_CHAIN = 4;

    private final RawHeap heap;
    private final boolean stopped;
    private final List<Region> regions;

    /** The lowest address in a region of objects. Bit sets count from here, so their size follows what is in use. */
    private final @Address int origin;

    private final @Address int top;
    private final BitSet starts = new BitSet();

    /** Where the links of the long chains lead in the end, so that no chain is walked twice. */
    private final Map<Long, Long> chainEnds = new HashMap<>();

    /** The region of the last address that was looked up, which is likely to have the next too. */
    private int lastFound;

    private HeapImage(RawHeap heap, List<Region> regions, boolean stopped, boolean strict) {
        this.heap = heap;
        this.regions = regions;
        this.stopped = stopped;
        @Address int lowest = Addresses.NULL;
        @Address int highest = Addresses.BASE;
        for (Region region : regions) {
            if (region.use() == Region.Use.OBJECTS && region.words() > 0) {
                lowest = lowest == Addresses.NULL ? region.start() : lowest;
                highest = region.end();
                scan(heap, region, lowest, starts, strict);
            }
        }
        origin = lowest;
        top = highest;
    }

    /** Scans a stopped heap, and checks WORDS-ACCOUNTED, HEAP-WALKABLE and the headers. */
    public static HeapImage checked(RawHeap heap) {
        List<Region> regions = List.copyOf(heap.view().regions());
        checkTiling(regions, heap.words());
        return new HeapImage(heap, regions, true, true);
    }

    /** Scans what can be scanned of a heap that may be corrupt, or in the middle of a collection. */
    public static HeapImage lenient(RawHeap heap, boolean stopped) {
        List<Region> regions;
        try {
            regions = heap.view().regions().stream()
                    .filter(region -> region.words() > 0 && heap.holds(region.start(), region.words()))
                    .sorted(Comparator.comparingInt(Region::start))
                    .toList();
        } catch (RuntimeException notNow) {
            regions = List.of();
        }
        return new HeapImage(heap, regions, stopped, false);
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

    private static void scan(RawHeap heap, Region region, @Address int origin, BitSet starts, boolean strict) {
        for (@Address int at = region.start(); at < region.end(); ) {
            long header = heap.word(at);
            int extent = heap.extentAt(region, at);
            if (strict && Header.isObject(header) && Header.isTailElided(header)) {
                checkElision(heap, at, header);
            }
            if (strict && (extent < 1 || Header.isForwarded(header))) {
                boolean known = Header.isObject(header) || Header.isIndirection(header) || Header.isFiller(header);
                throw Invariant.HEAP_WALKABLE.violated("a scan of " + describe(region) + " meets "
                        + Header.describe(header) + " at " + at
                        + (known
                                ? ", whose " + Header.extent(header) + " words do not fit"
                                : ", where an object should start")
                        + heap.blame("it", at));
            }
            if (extent < 1) {
                return;
            }
            if (!Header.isFiller(header)) {
                starts.set(at - origin);
            }
            at = Addresses.plus(at, extent);
        }
    }

    private static void checkElision(RawHeap heap, @Address int object, long header) {
        if (Header.is(header, Kind.MUTABLE) || Header.pointers(header) == 0) {
            throw Invariant.MUTABLE_KEEPS_TAIL.violated(
                    "the object at " + object + " is " + Header.describe(header) + heap.blame("its header", object));
        }
    }

    private static String describe(Region region) {
        return region.use().name().toLowerCase(Locale.ROOT) + " [" + region.start() + ", " + region.end() + ")";
    }

    public RawHeap heap() {
        return heap;
    }

    public List<Region> regions() {
        return regions;
    }

    public @Address int origin() {
        return origin;
    }

    /** Whether an object or an indirection starts here. */
    boolean isStart(long address) {
        return address >= origin && address <= Integer.MAX_VALUE && starts.get((int) address - origin);
    }

    /** The object or indirection that has a word at any address; null if none does. */
    public long startAround(long address) {
        int offset = address < origin || address >= top ? -1 : starts.previousSetBit((int) address - origin);
        long start = (long) origin + offset;
        return offset >= 0 && address - start < Header.extent(heap.word(start)) ? start : Addresses.NULL;
    }

    /** The header at an address; 0 if nothing starts there. While threads run, the regions may be out of date. */
    public long headerAt(long address) {
        return !stopped || isStart(address) ? heap.word(address) : 0;
    }

    /**
     * Where a pointer leads past indirections, and past forwarding pointers if a collection may be under way. It stops
     * at an address where nothing starts, and in a cycle.
     */
    public long follow(long pointer) {
        long at = pointer;
        for (int hop = 0; hop < SHORT_CHAIN; hop++, at = Header.target(heap.word(at))) {
            if (!isLink(at)) {
                return at;
            }
        }
        Set<Long> chain = new HashSet<>();
        while (isLink(at) && !chainEnds.containsKey(at) && chain.add(at)) {
            at = Header.target(heap.word(at));
        }
        long end = chainEnds.getOrDefault(at, at);
        chain.forEach(link -> chainEnds.put(link, end));
        return end;
    }

    private boolean isLink(long address) {
        long header = headerAt(address);
        return Header.isIndirection(header) || (!stopped && Header.isForwarded(header));
    }

    /** The objects and indirections that are not in a set. Both count from the origin. */
    public BitSet startsOutside(BitSet offsets) {
        BitSet rest = (BitSet) starts.clone();
        rest.andNot(offsets);
        return rest;
    }

    /** Where the first gap between two objects is; null if there is none. */
    public @Address int firstGap() {
        @Address int at = origin;
        while (at != Addresses.NULL && at < top && isStart(at)) {
            at = Addresses.plus(at, Header.extent(heap.word(at)));
        }
        return at < top ? at : Addresses.NULL;
    }

    /** The region that any number lies in, if it does. */
    public Optional<Region> regionWith(long address) {
        return regions.stream()
                .filter(region -> address >= region.start() && address < region.end())
                .findFirst();
    }

    /** Says what lies at an address where no object starts. */
    public String whatIsAt(long address) {
        return regionWith(address)
                .map(region -> region.use() == Region.Use.OBJECTS ? "where no object starts" : "in " + describe(region))
                .orElse("outside the heap");
    }

    /** The end of the last object. */
    public @Address int top() {
        return top;
    }

    /** The region that an address in the heap lies in. */
    public Region regionAt(@Address int address) {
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
