package org.gcref.models.external.heap;

import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Strength;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;

/** A weak, soft or phantom reference, with what is known of whether the process has cleared it. */
final class ReferenceCell extends Cell {
    final Strength strength;
    final Cell key;

    /** What {@code deref} gives until it is cleared. */
    final @Nullable Cell target;

    boolean cleared;

    /** Its key, or it itself, has been dead since it was last seen whole, so a collection may have cleared it. */
    boolean doubted;

    /** It has been dead itself, so that only a finaliser can have kept it. */
    boolean wasDead;

    /** How many full collections in a row have found its key dead. */
    int deaths;

    /** Why it must be cleared by now; empty if it need not be. */
    String due = "";

    ReferenceCell(long id, Strength strength, Cell key, @Nullable Cell target) {
        super(id, Kind.WEAK, 0, 0);
        this.strength = strength;
        this.key = key;
        this.target = target;
    }

    /** Whether it has a value that is not its key. */
    boolean isEphemeron() {
        return strength == Strength.WEAK && !key.equals(target);
    }

    /** Judges what the process has said of it, and adopts that. */
    void observe(boolean isCleared, Supplier<String> name) {
        if (isCleared && !cleared && !doubted) {
            throw (strength == Strength.PHANTOM ? Invariant.PHANTOM_CLEARED_LAST : Invariant.WEAK_KEPT_WHILE_ALIVE)
                    .violated(name.get() + " has been cleared, and its key has been reachable all the time");
        }
        if (!isCleared && (cleared || !due.isEmpty())) {
            throw (strength == Strength.PHANTOM ? Invariant.PHANTOM_CLEARED_LAST : Invariant.WEAK_CLEARED_WHEN_DEAD)
                    .violated(name.get() + " is not cleared, though " + (cleared ? "it was before" : due));
        }
        cleared = isCleared;
        doubted = false;
    }
}
