package org.gcref.models.external.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Trait;
import org.gcref.reference.Strength;
import org.gcref.spec.Invariant;

/**
 * What a process may, and what it must, have done with references and finalisers.
 *
 * <p>Note [May and must]: the process collects when it likes. So it <em>may</em> have cleared a reference or queued an
 * object that has been dead at any time. Something dead comes back only through {@code deref} or {@code take}, so it is
 * enough to look before each of those. It <em>must</em> have done so only if it is precise, and only after full
 * collections at which no lawful order of finalising and clearing could have kept the object.
 */
final class Lifetimes {
    private final Handshake handshake;
    private final Supplier<List<@Nullable Cell>> roots;
    private final List<ReferenceCell> references = new ArrayList<>();
    private final Map<Long, Finaliser> finalisers = new LinkedHashMap<>();
    private int epoch;
    private long ephemerons;
    private boolean used;
    private boolean exact;
    private boolean seenDeath;

    private static final class Finaliser {
        private final Cell object;

        /** The references to it that must be cleared before it is queued. */
        private final List<ReferenceCell> clearedFirst = new ArrayList<>();

        private boolean wasDead;
        private int deaths;

        Finaliser(Cell object) {
            this.object = object;
        }
    }

    Lifetimes(Handshake handshake, Supplier<List<@Nullable Cell>> roots) {
        this.handshake = handshake;
        this.roots = roots;
        exact = handshake.has(Trait.PRECISE);
    }

    /** A number for {@link Cell#mark} that no traversal has had. */
    int nextEpoch() {
        return ++epoch;
    }

    /** Whether the process may hold on to objects that the roots do not lead to. */
    boolean mayRetain() {
        return used || !exact;
    }

    /** Whether the scenario has made a reference or a finaliser. */
    boolean isUsed() {
        return used;
    }

    /** Whether the process has cleared a reference or queued an object. */
    boolean hasSeenDeath() {
        return seenDeath || references.stream().anyMatch(reference -> reference.cleared);
    }

    /** From now on raw words may keep any object. */
    void becomeConservative() {
        exact = false;
    }

    void add(ReferenceCell reference) {
        references.add(reference);
        ephemerons += reference.isEphemeron() ? 1 : 0;
        used = true;
    }

    boolean hasFinaliser(Cell object) {
        return finalisers.containsKey(object.id);
    }

    void addFinaliser(Cell object) {
        finalisers.put(object.id, new Finaliser(object));
        used = true;
    }

    /** All that the process must have kept. */
    Marking alive() {
        return new Marking(nextEpoch(), reference -> reference.isEphemeron() && !reference.doubted, reference -> false)
                .from(roots.get());
    }

    /** Notes what is dead now, before anything can bring it back. */
    void noteDeaths() {
        if (references.isEmpty() && finalisers.isEmpty()) {
            return;
        }
        Marking alive = alive();
        seenDeath |= references.removeIf(reference -> reference.cleared);
        for (ReferenceCell reference : references) {
            Finaliser finaliser = reference.strength == Strength.WEAK && !alive.has(reference.key)
                    ? finalisers.get(reference.key.id)
                    : null;
            Trait order = reference.isEphemeron() ? Trait.EPHEMERONS_CLEARED_FIRST : Trait.WEAK_CLEARED_FIRST;
            if (finaliser != null && !finaliser.wasDead && handshake.has(order)) {
                finaliser.clearedFirst.add(reference);
            }
            reference.wasDead |= !alive.has(reference);
            reference.doubted |= !alive.has(reference) || !alive.has(reference.key);
        }
        finalisers.values().forEach(finaliser -> finaliser.wasDead |= !alive.has(finaliser.object));
    }

    /** Counts a full collection against all that it should have found dead. Returns the most objects that it may have kept. */
    long afterFullCollection() {
        List<Cell> finalisable =
                finalisers.values().stream().map(finaliser -> finaliser.object).toList();
        Marking kept = new Marking(
                        nextEpoch(),
                        reference -> true,
                        reference -> reference.strength == Strength.SOFT
                                || (reference.isEphemeron() && hasFinaliser(reference.key)))
                .from(roots.get());
        for (Cell object : finalisable) {
            // A runtime may finalise in order, and never finalise a cycle.
            kept.from(Arrays.asList(object.fields));
        }
        finalisers
                .values()
                .forEach(finaliser -> finaliser.deaths = kept.has(finaliser.object) ? 0 : finaliser.deaths + 1);
        kept.from(finalisable);
        for (ReferenceCell reference : references) {
            reference.deaths = kept.has(reference.key) || !kept.has(reference) ? 0 : reference.deaths + 1;
            if (isOverdue(reference.deaths) && reference.strength != Strength.SOFT) {
                reference.due = "its key has been dead through " + collections(reference.deaths);
            }
        }
        return exact && (!used || lag() == 0) ? kept.sizes().objects() : Long.MAX_VALUE;
    }

    /** Each ephemeron of a chain may add the lag again. */
    private boolean isOverdue(int deaths) {
        return exact && deaths > lag() * (1 + ephemerons);
    }

    private long lag() {
        return handshake.figure(Handshake.Figure.LAG, 0);
    }

    private static String collections(int count) {
        return count == 1 ? "a full collection" : count + " full collections";
    }

    /** Judges an object from the finaliser queue, and returns it. */
    Cell taken(long id) {
        Finaliser finaliser = finalisers.remove(id);
        if (finaliser == null || !finaliser.wasDead) {
            throw Invariant.FINALISED_ONCE.violated("object " + id + " has been queued, though it "
                    + (finaliser == null
                            ? "has no finaliser, or has been queued before"
                            : "has been reachable all the time"));
        }
        for (ReferenceCell reference : finaliser.clearedFirst) {
            reference.due = reference.wasDead ? reference.due : "its key has been queued for its finaliser";
        }
        seenDeath = true;
        return finaliser.object;
    }

    /** Judges an empty queue. */
    void noneTaken() {
        for (Finaliser finaliser : finalisers.values()) {
            if (isOverdue(finaliser.deaths)) {
                throw Invariant.FINALISED_ONCE.violated(finaliser.object.describe("object " + finaliser.object.id)
                        + " has not been queued, though it has been dead through " + collections(finaliser.deaths));
            }
        }
    }
}
