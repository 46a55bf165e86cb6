package org.gcref.stress.programs;

import java.util.Map;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/**
 * Keeps an eighth of the heap live, in small objects that lie all over it. A collector that does not move them has few
 * words in use and few blocks free.
 *
 * @param heaps how many times the heap's size it allocates
 */
public record Scattered(int words, int heaps) implements Program {
    private static final int TABLE = 0;
    private static final int CELL = 1;

    /** One object in this many replaces a live one. */
    private static final int KEPT = 32;

    @Override
    public String name() {
        return "scattered";
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return words;
    }

    @Override
    public int slots() {
        return CELL + 1;
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        int live = words / 8 / (Cells.CELL_WORDS + 1);
        Cells cells = new Cells(mutator);
        Cells.require(mutator.allocateMutable(TABLE, live, 0));
        for (int index = 0; index < live; index++) {
            keepLast(cells, 10, index);
        }
        return new Run() {
            @Override
            public void run() {
                // In the table's order, so that few of its pages are dirty at a time.
                for (long step = 0; step < (long) heaps * words / (KEPT * Cells.CELL_WORDS); step++) {
                    keepLast(cells, KEPT, (int) (step % live));
                }
            }

            @Override
            public Map<String, Number> check() {
                for (int index = 0; index < live; index++) {
                    mutator.load(CELL, TABLE, index);
                    Cells.expect("a scattered object", mutator.loadData(CELL, 0), index);
                }
                return Map.of();
            }
        };
    }

    private static void keepLast(Cells cells, int objects, int index) {
        for (int object = 0; object < objects; object++) {
            cells.cell(CELL, Kind.MUTABLE, Mutator.NULL, index);
        }
        cells.mutator().store(TABLE, index, CELL);
    }
}
