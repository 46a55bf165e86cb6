package org.gcref.models.scene;

import java.util.BitSet;
import java.util.List;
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
        long at = pointer;
        for (int steps = 0; steps < words; steps++) {
            long header = header(at);
            if (!Header.isIndirection(header) && (stopped || !Header.isForwarded(header))) {
                break;
            }
            at = Header.target(header);
        }
        return at;
    }

    /** Says what is at an address. */
    String describe(long address) {
        if (header(address) != 0) {
            return Header.describe(header(address));
        }
        return regions.stream()
                .filter(region -> address >= region.start() && address < region.end())
                .map(region -> region.use() == Region.Use.OBJECTS
                        ? "inside an object"
                        : "in " + Extent.Sort.of(region.use()) + " space")
                .findFirst()
                .orElse(address < Addresses.BASE || address > words ? "outside the heap" : "no object");
    }
}
