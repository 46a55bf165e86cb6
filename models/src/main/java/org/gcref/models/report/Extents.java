package org.gcref.models.report;

import java.util.ArrayList;
import java.util.List;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.state.ObjectPath;
import org.gcref.spec.Header;
import org.gcref.spec.Region;

/** A heap's layout in address order. The drawn objects and a few unreached ones are named, and the rest is merged. */
final class Extents {
    private static final int MOST = 80;

    private final List<Extent> extents = new ArrayList<>();
    private int unreached;

    private Extents() {}

    static List<Extent> of(HeapImage image, Pairing pairing, List<ObjectPath> shown) {
        Extents layout = new Extents();
        for (Region region : image.regions()) {
            long at = region.start();
            for (long size; (size = image.heap().extentAt(region, at)) > 0; at += size) {
                layout.addHeader(at, at + size, image.heap().word(at), pairing, shown);
            }
            if (at < region.end()) {
                Extent.Sort sort =
                        region.use() == Region.Use.OBJECTS ? Extent.Sort.UNREADABLE : Extent.Sort.of(region.use());
                layout.add(new Extent(at, region.end(), sort, "", 1));
            }
        }
        return layout.extents.size() <= MOST ? layout.extents : layout.summarised();
    }

    private void addHeader(long start, long end, long header, Pairing pairing, List<ObjectPath> shown) {
        ObjectPath item = pairing.at(start);
        if (item != null) {
            Extent.Sort sort = pairing.isWrong(item) ? Extent.Sort.WRONG : Extent.Sort.LIVE;
            add(new Extent(start, end, sort, shown.contains(item) ? pairing.nameOf(item) : "", 1));
        } else if (Header.isFiller(header)) {
            add(new Extent(start, end, Extent.Sort.WASTE, "", 1));
        } else {
            String name = unreached++ < ObjectSelection.MOST_OBJECTS ? Header.describe(header) : "";
            add(new Extent(start, end, Extent.Sort.UNREACHED, name, 1));
        }
    }

    private void add(Extent next) {
        Extent last = extents.isEmpty() ? null : extents.get(extents.size() - 1);
        if (last != null
                && last.name().isEmpty()
                && next.name().isEmpty()
                && last.sort() == next.sort()
                && last.end() == next.start()) {
            extents.set(
                    extents.size() - 1,
                    new Extent(last.start(), next.end(), last.sort(), "", last.count() + next.count()));
        } else {
            extents.add(next);
        }
    }

    private List<Extent> summarised() {
        Extents fewer = new Extents();
        for (Extent extent : extents) {
            boolean telling =
                    extent.sort() == Extent.Sort.UNREADABLE || !extent.name().isEmpty();
            fewer.add(
                    telling ? extent : new Extent(extent.start(), extent.end(), Extent.Sort.MIXED, "", extent.count()));
        }
        return fewer.extents.size() <= MOST ? fewer.extents : fewer.extents.subList(0, MOST);
    }
}
