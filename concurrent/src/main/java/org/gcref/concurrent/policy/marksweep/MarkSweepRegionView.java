package org.gcref.concurrent.policy.marksweep;

import java.util.ArrayList;
import java.util.List;
import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** A mark-sweep heap as the judges see it. An object that the lazy sweep is going to free is free already. */
final class MarkSweepRegionView {
    private MarkSweepRegionView() {}

    static List<Region> of(MarkSweepPlan plan) {
        Pages pages = plan.context().pages();
        CellTable cells = plan.cells();
        List<Region> regions = new ArrayList<>();
        for (int block = 0; block < pages.wholePages(); block++) {
            int sizeClass = cells.peekClass(block);
            if (sizeClass == cells.classes().large()) {
                @Address int object = pages.start(block);
                boolean kept = isKept(plan, block, object);
                if (kept) {
                    int words = Header.extent(plan.context().memory().peek(object));
                    extend(regions, object, Addresses.plus(object, words), Region.Use.OBJECTS);
                }
                block += cells.peekLength(block) - 1;
                extend(regions, covered(regions), pages.end(block), kept ? Region.Use.WASTE : Region.Use.FREE);
            } else if (sizeClass != CellTable.UNUSED) {
                addCells(plan, regions, block, SizeClasses.cellWords(sizeClass));
            } else if (plan.sweeper().peekFree(block)) {
                // A block that is neither in use nor free is left out, and so is reported (WORDS-ACCOUNTED).
                extend(regions, pages.start(block), pages.end(block), Region.Use.FREE);
            }
        }
        extend(regions, pages.start(pages.wholePages()), plan.context().memory().end(), Region.Use.WASTE);
        return regions;
    }

    private static void addCells(MarkSweepPlan plan, List<Region> regions, int block, int cellWords) {
        Pages pages = plan.context().pages();
        @Address int cell = pages.start(block);
        while (cellWords <= pages.end(block) - cell) {
            boolean kept = isKept(plan, block, cell);
            @Address int first = cell;
            do {
                cell = Addresses.plus(cell, cellWords);
            } while (cellWords <= pages.end(block) - cell && isKept(plan, block, cell) == kept);
            extend(regions, first, cell, kept ? Region.Use.OBJECTS : Region.Use.FREE);
        }
        extend(regions, cell, pages.end(block), Region.Use.WASTE);
    }

    private static boolean isKept(MarkSweepPlan plan, int block, @Address int cell) {
        return plan.cells().peekTaken(cell)
                && (!plan.sweeper().peekUnswept(block) || plan.marks().peekMarked(cell));
    }

    private static @Address int covered(List<Region> regions) {
        return regions.isEmpty()
                ? Addresses.BASE
                : regions.get(regions.size() - 1).end();
    }

    private static void extend(List<Region> regions, @Address int start, @Address int end, Region.Use use) {
        if (!regions.isEmpty()
                && covered(regions) == start
                && regions.get(regions.size() - 1).use() == use) {
            regions.add(new Region(regions.remove(regions.size() - 1).start(), end, use));
        } else if (start != end) {
            regions.add(new Region(start, end, use));
        }
    }
}
