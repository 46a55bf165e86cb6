package org.gcref.models.external.heap;

import java.util.Collections;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Kind;

/** What a traversal has reached, counted as it goes, since a second pass would miss the cache as often as the first. */
final class Sizes {
    private long cells;
    private long words;
    private long references;
    private long updated;
    private long updatedWords;

    void add(Cell cell) {
        cells++;
        words += cell.words();
        references += cell.kind == Kind.WEAK ? 1 : 0;
        if (cell.value() != null) {
            updated++;
            updatedWords += cell.words();
        }
    }

    long cells() {
        return cells;
    }

    long words() {
        return words;
    }

    /** Those that came from {@code new}. */
    long objects() {
        return cells - references;
    }

    /** As a scenario counts them: without updated thunks, or an object that is gcref's own. */
    Census census(@Nullable Cell own) {
        return new Census(
                cells - updated - (own == null ? 0 : 1),
                words - updatedWords - (own == null ? 0 : own.words()),
                Collections.nCopies(Census.BUCKETS.size(), 0L));
    }
}
