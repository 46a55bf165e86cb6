package org.gcref.stress.programs;

import java.util.Map;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;

/**
 * Makes a list of small pinned objects, with garbage between them, or as much of it as fits. The figure {@code
 * pinnedSpace} is the words that are then not free, over those of the list.
 */
public record Pinned(int objects) implements Program {
    private static final int LIST = 0;
    private static final int CELL = 1;

    @Override
    public String name() {
        return "pinned";
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return HeapSize.holding(guarantees, Math.max(4096, 4L * Cells.CELL_WORDS * objects));
    }

    @Override
    public int slots() {
        return CELL + 1;
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        return new Run() {
            private int made;

            @Override
            public void run() {
                while (made < objects && mutator.allocateMutable(CELL, 0, 8) && mutator.allocatePinned(CELL, 1, 1)) {
                    mutator.store(CELL, 0, LIST);
                    mutator.storeData(CELL, 0, mutator.peek(CELL));
                    mutator.copy(LIST, CELL);
                    made++;
                }
            }

            @Override
            public Map<String, Number> check() {
                mutator.collect(Scope.FULL);
                long[] taken = new long[1];
                mutator.inspect(() -> taken[0] = meter.words(Region.Use.OBJECTS) + meter.words(Region.Use.WASTE));
                for (int left = made; left > 0; left--) {
                    Cells.expect("the address of a pinned object", mutator.peek(LIST), mutator.loadData(LIST, 0));
                    mutator.load(LIST, LIST, 0);
                }
                return Map.of(
                        "pinnedObjects", made, "pinnedSpace", (double) taken[0] / Math.max(1, made) / Cells.CELL_WORDS);
            }
        };
    }
}
