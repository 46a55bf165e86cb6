package org.gcref.models.external.heap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Strength;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;

/**
 * Reads the whole of the process's graph through its own loads. No allocation comes between them.
 *
 * <p>It follows a spanning tree of the model, and visits each object's largest subtree last, in that object's own slot.
 * So a few dozen slots are enough for any graph.
 */
final class GraphWalk {
    /** How many slots it needs. */
    static final int SLOTS = 36;

    private static final int LONGEST_PATH = 24;

    /** The requests that it may spend on {@code same}, where the process gives no addresses. */
    private static final int COMPARING_STEPS = 4096;

    private final Slots slots;
    private final IntFunction<String> rootNames;
    private final boolean compares;
    private final int scratch;
    private final Map<Cell, Visit> visits = new HashMap<>();
    private final List<Visit> order = new ArrayList<>();
    private final Map<String, Visit> occupants = new HashMap<>();
    private int blankWords;
    private int comparingSteps = COMPARING_STEPS;

    /** An object, and the field of its parent, or the root slot, through which the tree reaches it. */
    private final class Visit implements Supplier<String> {
        private final Cell cell;
        private final @Nullable Visit parent;
        private final int index;
        private final List<Visit> children = new ArrayList<>(0);
        private final int depth;
        private final boolean behindReference;
        private int weight = 1;
        private String address = "";

        Visit(Cell cell, @Nullable Visit parent, int index) {
            this.cell = cell;
            this.parent = parent;
            this.index = index;
            depth = parent == null ? 0 : parent.depth + 1;
            behindReference = parent != null && (parent.behindReference || parent.cell.kind == Kind.WEAK);
        }

        @Override
        public String get() {
            StringBuilder fields = new StringBuilder();
            Visit first = this;
            int steps = 0;
            for (Visit before = parent; before != null; first = before, before = before.parent) {
                String step = before.cell.kind == Kind.WEAK ? ".<value>" : "." + first.index;
                fields.insert(
                        0, steps < LONGEST_PATH ? step : steps == LONGEST_PATH ? ".<" + first.depth + " steps>" : "");
                steps++;
            }
            return rootNames.apply(first.index) + fields;
        }
    }

    /**
     * @param first the first of its {@link #SLOTS}; they hold null, and all others are roots
     * @param compares whether sharing has to be checked with {@code same}
     */
    GraphWalk(Slots slots, IntFunction<String> rootNames, int first, boolean compares) {
        this.slots = slots;
        this.rootNames = rootNames;
        this.compares = compares;
        scratch = first;
    }

    /** Of the words that should be null or zero it reads so many, and then only a sample. Returns how many it has left. */
    int run(int mostBlankWords) {
        blankWords = mostBlankWords;
        int[] roots = IntStream.range(0, slots.all().size())
                .filter(slot -> slots.get(slot) != null)
                .toArray();
        span(roots);
        for (int root : roots) {
            Visit visit = meet(slots.get(root), null, root, () -> rootNames.apply(root), "copy", scratch + 1, root);
            if (visit != null) {
                descend(visit, scratch + 1);
            }
        }
        for (int slot = scratch; slot < scratch + SLOTS; slot++) {
            slots.copy(slot, Slots.NULL);
        }
        return blankWords;
    }

    /** Makes the tree. Strong pointers come first, so that what they lead to is read whichever references are cleared. */
    private void span(int[] roots) {
        for (int root : roots) {
            add(slots.get(root), null, root);
        }
        for (int next = 0, nextReference = 0; nextReference < order.size(); ) {
            if (next < order.size()) {
                Visit visit = order.get(next++);
                for (int field = 0; field < visit.cell.fields.length; field++) {
                    add(visit.cell.fields[field], visit, field);
                }
            } else if (order.get(nextReference++).cell instanceof ReferenceCell reference && !reference.cleared) {
                add(reference.target, order.get(nextReference - 1), 0);
            }
        }
        for (int index = order.size() - 1; index >= 0; index--) {
            Visit visit = order.get(index);
            if (visit.parent != null) {
                visit.parent.weight += visit.weight;
            }
        }
    }

    private void add(@Nullable Cell cell, @Nullable Visit parent, int index) {
        if (cell != null && !visits.containsKey(cell)) {
            Visit visit = new Visit(cell, parent, index);
            visits.put(cell, visit);
            order.add(visit);
            if (parent != null) {
                parent.children.add(visit);
            }
        }
    }

    /** Reads an object that is in a slot, and its subtree. */
    private void descend(Visit top, int slot) {
        for (Visit visit = top; visit != null; ) {
            visit = visit.cell instanceof ReferenceCell reference
                    ? readReference(visit, reference, slot)
                    : readObject(visit, slot);
        }
    }

    private @Nullable Visit readReference(Visit visit, ReferenceCell reference, int slot) {
        if (reference.strength == Strength.PHANTOM) {
            slots.askIfCleared(slot, reference, visit);
            return null;
        }
        slots.deref(slot, slot, reference, visit);
        return reference.cleared || visit.children.isEmpty() ? null : visit.children.get(0);
    }

    /** Returns the largest child, which it leaves in the slot. */
    private @Nullable Visit readObject(Visit visit, int slot) {
        Cell cell = visit.cell;
        for (int index = 0; index < cell.dataWords; index++) {
            if (cell.data(index) != 0 || readsBlank(index, cell.dataWords)) {
                slots.read(slot, index, visit);
            }
        }
        Visit largest = visit.children.stream()
                .max(Comparator.comparingInt(child -> child.weight))
                .orElse(null);
        for (int field = 0; field < cell.fields.length; field++) {
            if ((largest == null || field != largest.index)
                    && (cell.fields[field] != null || readsBlank(field, cell.fields.length))) {
                Visit child = follow(visit, slot, field, slot + 1);
                if (child != null) {
                    descend(child, slot + 1);
                }
            }
        }
        return largest == null ? null : follow(visit, slot, largest.index, slot);
    }

    private boolean readsBlank(int index, int count) {
        return index < 2 || index >= count - 2 || index % 4099 == 0 || (blankWords > 0 && blankWords-- > 0);
    }

    private @Nullable Visit follow(Visit parent, int slot, int field, int to) {
        return meet(
                parent.cell.fields[field], parent, field, () -> parent.get() + "." + field, "load", to, slot, field);
    }

    /** Fetches a pointer with a request whose first operand is a slot. Returns its visit if this is the tree's way there. */
    private @Nullable Visit meet(
            @Nullable Cell cell,
            @Nullable Visit parent,
            int index,
            Supplier<String> name,
            String verb,
            long... operands) {
        int to = (int) operands[0];
        Visit visit = cell == null ? null : visits.get(cell);
        if (visit == null) {
            slots.put(to, null, name, address -> {}, verb, operands);
            return null;
        }
        slots.put(to, cell, name, address -> pair(visit, address, name), verb, operands);
        if (Objects.equals(visit.parent, parent) && visit.index == index) {
            return visit;
        }
        if (compares && !visit.behindReference && visit.depth < comparingSteps) {
            comparingSteps -= visit.depth + 1;
            fetch(visit);
            slots.same(to, scratch, () -> name.get() + " and " + visit.get());
        }
        return null;
    }

    private void fetch(Visit visit) {
        Deque<Visit> path = new ArrayDeque<>();
        for (Visit step = visit; step != null; step = step.parent) {
            path.push(step);
        }
        slots.copy(scratch, path.pop().index);
        path.forEach(step -> slots.load(scratch, scratch, step.index));
    }

    private void pair(Visit visit, String address, Supplier<String> name) {
        if (address.isEmpty()) {
            return;
        }
        Visit other = visit.address.isEmpty() ? occupants.putIfAbsent(address, visit) : null;
        if (other != null) {
            throw Invariant.SHARING_PRESERVED.violated(
                    name.get() + " and " + other.get() + " are different objects, and both are at " + address);
        }
        if (!visit.address.isEmpty() && !visit.address.equals(address)) {
            throw Invariant.SHARING_PRESERVED.violated(visit.cell.describe(name.get()) + " is at " + address
                    + ", and by another path at " + visit.address);
        }
        visit.address = address;
    }
}
