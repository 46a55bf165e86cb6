package org.gcref.models.scene;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Region;

/** Reads a heap that may be corrupt, or in the middle of a collection, and never throws or loops for that. */
final class HeapScan {
    private final HeapView view;
    private final int words;
    private final boolean stopped;
    private final List<Region> regions;
    private final BitSet starts = new BitSet();

    /** Where each link of a chain leads in the end, so that no chain is walked twice. */
    private final Map<Long, Long> ends = new HashMap<>();

    HeapScan(HeapView view, int words, boolean stopped) {
        this.view = view;
        this.words = words;
        this.stopped = stopped;
        regions = regionsOf(view, words);
        for (Region region : regions) {
            for (long at = region.start(), size; (size = extentAt(view, region, at)) > 0; at += size) {
                starts.set((int) at);
            }
        }
    }

    private static List<Region> regionsOf(HeapView view, int words) {
        try {
            return view.regions().stream()
                    .filter(region -> region.start() >= Addresses.BASE
                            && region.words() > 0
                            && region.end() - Addresses.BASE <= words)
                    .toList();
        } catch (RuntimeException notNow) {
            return List.of();
        }
    }

    List<Region> regions() {
        return regions;
    }

    /** The words from a header to the next; 0 where a scan of the region has to stop. */
    int extentAt(Region region, long at) {
        return extentAt(view, region, at);
    }

    private static int extentAt(HeapView view, Region region, long at) {
        if (region.use() != Region.Use.OBJECTS || at >= region.end()) {
            return 0;
        }
        long header = view.word(Addresses.of(at));
        boolean known = Header.isObject(header)
                || Header.isIndirection(header)
                || Header.isForwarded(header)
                || Header.isFiller(header);
        return known && Header.extent(header) <= region.end() - at ? Header.extent(header) : 0;
    }

    /** A word; 0 outside the heap. */
    long word(long address) {
        return address >= Addresses.BASE && address - Addresses.BASE < words ? view.word(Addresses.of(address)) : 0;
    }

    /** The same where something must start. While threads run, the regions may be out of date. */
    private long header(long address) {
        long word = word(address);
        return word != 0 && stopped && !starts.get((int) address) ? 0 : word;
    }

    boolean isObject(long address) {
        return Header.isObject(header(address));
    }

    /** Where a pointer leads past indirections, and past forwarding pointers if a collection may be under way. */
    long resolve(long pointer) {
        if (!isLink(pointer)) {
            return pointer;
        }
        Set<Long> chain = new HashSet<>();
        long at = pointer;
        while (isLink(at) && !ends.containsKey(at) && chain.add(at)) {
            at = Header.target(header(at));
        }
        long end = ends.getOrDefault(at, at);
        chain.forEach(link -> ends.put(link, end));
        return end;
    }

    private boolean isLink(long address) {
        return Header.isIndirection(header(address)) || (!stopped && Header.isForwarded(header(address)));
    }

    /** Says what is at an address. */
    String describe(long address) {
        if (header(address) != 0) {
            return Header.describe(header(address));
        }
        return regions.stream()
                .filter(region -> address >= region.start() && address < region.end())
                .map(region -> region.use() == Region.Use.OBJECTS
                        ? "no header is there"
                        : "in " + Extent.Sort.of(region.use()) + " space")
                .findFirst()
                .orElse(address < Addresses.BASE || address > words ? "outside the heap" : "no object");
    }
}
