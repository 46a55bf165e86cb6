package org.gcref.models.external.heap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;

/** One traversal of the model. Only the latest can be asked what it has reached. */
final class Marking {
    private final int epoch;
    private final Predicate<ReferenceCell> keepsValue;
    private final Predicate<ReferenceCell> needsNoKey;
    private final List<Cell> reached = new ArrayList<>();
    private final Sizes sizes = new Sizes();

    /** The values that wait for a key to be reached. */
    private final Map<Cell, List<Cell>> waiting = new HashMap<>();

    /**
     * @param keepsValue the references whose value is reached once they and their key are
     * @param needsNoKey those among them that keep it whatever becomes of the key
     */
    Marking(int epoch, Predicate<ReferenceCell> keepsValue, Predicate<ReferenceCell> needsNoKey) {
        this.epoch = epoch;
        this.keepsValue = keepsValue;
        this.needsNoKey = needsNoKey;
    }

    /** Reaches all that these lead to. */
    Marking from(Iterable<? extends @Nullable Cell> roots) {
        int next = reached.size();
        roots.forEach(this::reach);
        for (; next < reached.size(); next++) {
            Cell cell = reached.get(next);
            sizes.add(cell);
            for (Cell field : cell.fields) {
                reach(field);
            }
            if (cell instanceof ReferenceCell reference) {
                follow(reference);
            }
            if (!waiting.isEmpty()) {
                waiting.getOrDefault(cell, List.of()).forEach(this::reach);
            }
        }
        return this;
    }

    private void follow(ReferenceCell reference) {
        Cell value = reference.target;
        if (value == null || reference.cleared || !keepsValue.test(reference)) {
            return;
        }
        if (has(reference.key) || needsNoKey.test(reference)) {
            reach(value);
        } else {
            waiting.computeIfAbsent(reference.key, key -> new ArrayList<>()).add(value);
        }
    }

    private void reach(@Nullable Cell cell) {
        if (cell != null && cell.mark != epoch) {
            cell.mark = epoch;
            reached.add(cell);
        }
    }

    boolean has(Cell cell) {
        return cell.mark == epoch;
    }

    Sizes sizes() {
        return sizes;
    }
}
