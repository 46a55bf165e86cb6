package org.gcref.models.report;

import java.util.ArrayList;
import java.util.List;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Region;

/** A whole heap of any size, sampled at evenly spaced addresses. */
public record HeapMap(int words, List<Sample> samples) {
    private static final int SAMPLES = 400;

    /**
     * What one address holds.
     *
     * @param order for a live object, how far through a breadth-first walk from the roots it is met, from 0 to 1
     */
    public record Sample(Extent.Sort sort, double order) {}

    /** The map of a heap whose live objects, given breadth first, know their addresses. */
    public static HeapMap of(List<Region> regions, List<Node> live) {
        int words = regions.get(regions.size() - 1).end() - Addresses.BASE;
        int step = (words + SAMPLES - 1) / SAMPLES;
        List<Sample> samples = new ArrayList<>();
        for (Region region : regions) {
            while (Addresses.BASE + (long) samples.size() * step < region.end()) {
                samples.add(new Sample(
                        region.use() == Region.Use.OBJECTS ? Extent.Sort.WASTE : Extent.Sort.of(region.use()), 0));
            }
        }
        for (int index = 0; index < live.size(); index++) {
            long start = (long) live.get(index).address() - Addresses.BASE;
            long end = Math.min(words, start + live.get(index).size());
            for (long sample = (start + step - 1) / step; sample * step < end; sample++) {
                samples.set((int) sample, new Sample(Extent.Sort.LIVE, (double) index / live.size()));
            }
        }
        return new HeapMap(words, samples);
    }
}
