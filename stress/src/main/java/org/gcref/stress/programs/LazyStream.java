package org.gcref.stress.programs;

import java.util.Map;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/**
 * A lazy stream. Each cell updates the thunk at the end of the one before, so old objects come to point at young ones,
 * which is the case that eager promotion is for.
 *
 * @param kept how many of the newest cells are live
 */
public record LazyStream(int cells, int kept) implements Program {
    private static final int HEAD = 0;
    private static final int REST = 1;
    private static final int NEXT = 2;
    private static final int CELL = 3;

    @Override
    public String name() {
        return kept == cells ? "stream" : "window";
    }

    /** The share holds a third more than the most that is live. */
    @Override
    public int heapWords(Guarantees guarantees) {
        return HeapSize.holding(guarantees, (Cells.CELL_WORDS + 1L) * kept + 16);
    }

    @Override
    public int slots() {
        return CELL + 1;
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        Cells maker = new Cells(mutator);
        maker.cell(REST, Kind.THUNK, Mutator.NULL, 0);
        mutator.copy(HEAD, REST);
        return new Run() {
            @Override
            public void run() {
                for (int index = 0; index < cells; index++) {
                    maker.cell(NEXT, Kind.THUNK, Mutator.NULL, index + 1);
                    maker.cell(CELL, Kind.IMMUTABLE, NEXT, index);
                    mutator.update(REST, CELL);
                    mutator.copy(REST, NEXT);
                    if (index >= kept) {
                        mutator.load(HEAD, HEAD, 0);
                    }
                }
            }

            @Override
            public Map<String, Number> check() {
                for (int index = cells - kept; index <= cells; index++) {
                    Cells.expect("a cell of the stream", mutator.loadData(HEAD, 0), index);
                    mutator.load(HEAD, HEAD, 0);
                }
                return Map.of();
            }
        };
    }
}
