package org.gcref.models.oracle;

import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.state.RacingStores;
import org.gcref.reference.BulkCopy;
import org.gcref.reference.CompareAndSwap;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Mutator;

/** The bulk copies and the compare-and-swaps of a {@link CheckedMutator}. */
public final class CheckedFields {
    /** What a racing copy may have read grows with each write to its source. Past so many, a stop settles that first. */
    private static final int MOST_WRITES = 64;

    private final CheckedMutator mutator;
    private final Mutator real;
    private final OracleState oracle;

    public CheckedFields(CheckedMutator mutator) {
        this.mutator = mutator;
        real = mutator.real;
        oracle = mutator.heap().oracle();
    }

    /** Refuses a source that {@link #copy} may not have. */
    public void checkSource(int source, int first, int count) {
        mutator.allowed(source, node -> BulkCopy.checkSource(node, first, count));
    }

    public void copy(int source, int sourceField, int target, int targetField, int count) {
        if (isLongUnsettled(source, sourceField, count)) {
            mutator.inspect();
        }
        BulkCopy copy;
        boolean racing;
        List<RacingStores.Move> moves;
        synchronized (oracle) {
            Node to = mutator.begin(target, node -> BulkCopy.checkTarget(node, targetField, count));
            copy = new BulkCopy(Node.dereference(mutator.state.get(source)), sourceField, to, targetField, count);
            racing = oracle.racing();
            moves = racing ? oracle.stores().begin(copy, mutator.state) : List.of();
        }
        boolean made = false;
        try {
            mutator.perform(
                    copy.target(),
                    copy.source(),
                    () -> real.copyFields(source, sourceField, target, targetField, count));
            made = true;
        } finally {
            synchronized (oracle) {
                oracle.stores().end(moves, made);
            }
        }
        synchronized (oracle) {
            mutator.leave();
            mutator.checkHeld(source);
            mutator.checkHeld(target);
            if (!racing) {
                copy.apply();
                for (int field = targetField; field < targetField + count; field++) {
                    checkField(copy.target(), field, Invariant.COPY_AS_IF_BUFFERED, "the copy");
                }
            }
        }
    }

    private boolean isLongUnsettled(int source, int first, int count) {
        synchronized (oracle) {
            return oracle.stores().mostWrites(Node.dereference(mutator.state.get(source)), first, count) > MOST_WRITES;
        }
    }

    private void checkField(Node object, int field, Invariant invariant, String operation) {
        long word = oracle.heap().field(object.address(), object.header(), field);
        Node expected = object.field(field);
        if (!oracle.updates().matches(expected, word)) {
            throw invariant.violated("after " + operation + ", field " + field + " of "
                    + oracle.roots().describe(object)
                    + " holds " + word + ", not " + (expected == null ? "null" : "the object at " + expected.address())
                    + oracle.heap().blame("it", Header.fieldAddress(object.address(), object.header(), field)));
        }
    }

    /** Refuses an object that {@link #compareAndSwap} may not expect. */
    public void checkExpected(int expected) {
        if (!mutator.isNull(expected)) {
            mutator.allowed(expected, CompareAndSwap::checkExpected);
        }
    }

    public void compareAndSwap(int to, int object, int field, int expected, int value) {
        RacingStores.Place place;
        RacingStores.Write write;
        Node wanted;
        boolean racing;
        synchronized (oracle) {
            place = new RacingStores.Place(mutator.begin(object, node -> node.checkStore(field)), true, field);
            wanted = mutator.state.get(expected);
            write = RacingStores.Write.ofSwap(mutator.state, wanted, mutator.state.get(value));
            racing = oracle.racing();
            if (racing) {
                oracle.stores().begin(place, write);
            }
        }
        boolean[] swapped = new boolean[1];
        try {
            mutator.perform(
                    place.node(), wanted, () -> swapped[0] = real.compareAndSwap(to, object, field, expected, value));
        } finally {
            synchronized (oracle) {
                if (!swapped[0]) {
                    oracle.stores().cancel(place, write);
                }
            }
        }
        synchronized (oracle) {
            mutator.leave();
            mutator.checkHeld(to);
            Node held = racing
                    ? mutator.results
                            .loaded(place.node(), true, field, real.peek(to))
                            .pointer()
                    : CompareAndSwap.apply(place.node(), field, wanted, write.pointer());
            checkSwap(place, swapped[0], held, wanted, real.peek(to));
            if (racing) {
                oracle.stores().finish(write);
            } else {
                checkField(place.node(), field, Invariant.CAS_IS_ATOMIC, "the swap");
            }
            mutator.state.set(to, held);
        }
    }

    /** A swap may fail on a thunk that another thread is just updating to the expected object. */
    private void checkSwap(
            RacingStores.Place place, boolean swapped, @Nullable Node held, @Nullable Node wanted, long seen) {
        boolean same = oracle.updates().same(held, wanted);
        String wrong = swapped && !same
                ? "succeeded, though that did not hold the expected object"
                : !swapped && same && !mutator.results.mayLag(wanted)
                        ? "failed, though that held the expected object"
                        : oracle.updates().matches(held, seen) ? "" : "gave " + seen + ", which that did not hold";
        if (!wrong.isEmpty()) {
            throw Invariant.CAS_IS_ATOMIC.violated(
                    "a swap of field " + place.index() + " of " + oracle.roots().describe(place.node()) + " " + wrong);
        }
    }
}
