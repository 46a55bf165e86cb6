package org.gcref.models.external.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.gcref.models.external.protocol.Trait;

/** The phases for what a handshake declares. */
final class FeaturePhases {
    /** Each {@code take} and {@code deref} costs a traversal of the model. */
    private static final int MOST_TAKES = 60;

    private static final int MOST_PINS = 40;
    private static final int RAW_VARIABLES = 3;

    private final Draft draft;
    private final Runnable age;

    /** Running {@code age} writes some collections, or garbage that causes them. */
    FeaturePhases(Draft draft, Runnable age) {
        this.draft = draft;
        this.age = age;
    }

    /** Those that the process can run. */
    List<Runnable> all() {
        List<Runnable> phases = new ArrayList<>();
        BiConsumer<Trait, Runnable> add =
                (trait, phase) -> phases.addAll(draft.has(trait) ? List.of(phase) : List.of());
        add.accept(Trait.WEAK, this::table);
        add.accept(Trait.WEAK, this::single);
        add.accept(Trait.WEAK, this::dense);
        add.accept(Trait.EPHEMERONS, this::chain);
        add.accept(Trait.FINALISERS, this::finalisers);
        add.accept(Trait.PINS, this::pins);
        add.accept(Trait.AMBIGUOUS_ROOTS, this::ambiguous);
        add.accept(Trait.COPYING, this::copy);
        add.accept(Trait.CAS, this::swap);
        add.accept(Trait.HASHES, this::hashes);
        return phases;
    }

    private Draft.Shape anyShape(int leastPointers) {
        return draft.oneIn(3) ? draft.shape(leastPointers) : draft.small(leastPointers);
    }

    /** How many references a loop makes. A process without digests is asked about each one singly. */
    private long references(int statementsInPass, long words) {
        return Math.min(
                draft.has(Trait.DIGEST) ? Long.MAX_VALUE : 200,
                draft.keep(4 * statementsInPass, 4, words + 8L * Plan.OVERHEAD));
    }

    /** The statements that make a reference to {@code k} in {@code w}, with a value that may lead back to the key. */
    private List<String> reference(Draft.Shape value) {
        if (draft.has(Trait.EPHEMERONS) && !draft.oneIn(3)) {
            return draft.oneIn(2)
                    ? List.of("v = mutable " + value, "w = weak k v")
                    : List.of("v = mutable " + value, "v.0 = k", "w = weak k v");
        }
        Trait strength = draft.pick(List.of(Trait.WEAK, Trait.WEAK, Trait.SOFT, Trait.PHANTOM));
        return List.of(
                "w = " + (draft.has(strength) ? strength : Trait.WEAK).name().toLowerCase(Locale.ROOT) + " k");
    }

    /** Many references, of which every other one has a live key at first. */
    private void table() {
        Draft.Shape key = anyShape(0);
        Draft.Shape value = anyShape(1);
        List<String> entry = new ArrayList<>(List.of("k = mutable " + key));
        entry.addAll(reference(value));
        entry.add("refs = immutable refs w");
        List<String> pass = new ArrayList<>(draft.oneIn(3) ? List.of() : entry);
        pass.addAll(entry);
        pass.add("keys = immutable keys k");
        draft.repeat(references(pass.size(), 2 * (key.words() + value.words())), pass);
        draft.write("drop k v w");
        age.run();
        if (draft.oneIn(2)) {
            draft.write(draft.oneIn(3) ? "drop refs" : "drop keys");
        }
    }

    /** So many references to one young key that a collection is likely to begin in the allocation of one. */
    private void dense() {
        draft.write("k = mutable 0 1", "keys = immutable keys k");
        long count = draft.has(Trait.DIGEST) ? draft.keep(1, 1, 4L * Plan.OVERHEAD) : references(2, 0);
        draft.repeat(count, "w = weak k", "refs = immutable refs w");
    }

    /** One reference, whose key, value and holder are of different ages. */
    private void single() {
        Draft.Shape value = anyShape(1);
        Draft.Shape key = anyShape(0);
        String place = draft.place();
        draft.hold(3, key.words() + value.words());
        draft.write("k = mutable " + key);
        for (String statement : reference(value)) {
            if (draft.oneIn(3)) {
                age.run();
            }
            draft.write(statement);
        }
        draft.write(place + " = w", draft.oneIn(2) ? "drop v w" : "drop k v w");
        age.run();
        draft.write(draft.oneIn(2) ? "drop k" : draft.place() + " = deref " + place);
    }

    /** Ephemerons whose values are each other's keys, so that each needs another round of the fixpoint. */
    private void chain() {
        Draft.Shape shape = anyShape(0);
        long links = Math.min(draft.oneIn(8) ? 2000 : 100, references(4, shape.words()));
        draft.write("k = mutable " + shape);
        if (draft.oneIn(2)) {
            draft.write("keys = immutable keys k");
            draft.repeat(links, "v = mutable " + shape, "w = weak k v", "refs = immutable refs w", "k = v");
        } else {
            draft.repeat(links, "v = k", "k = mutable " + shape, "w = weak k v", "refs = immutable refs w");
            draft.write("keys = immutable keys k");
        }
        draft.write("drop k v w");
    }

    private void finalisers() {
        Draft.Shape shape = anyShape(1);
        List<String> pass = new ArrayList<>(List.of("k = mutable " + shape, "k.0 = mutable 0 1", "finalise k"));
        if (draft.has(Trait.WEAK) && draft.oneIn(2)) {
            pass.addAll(reference(draft.small(1)));
            pass.add("refs = immutable refs w");
        }
        boolean kept = draft.oneIn(2);
        pass.addAll(kept ? List.of("owners = immutable owners k") : List.of());
        long count = Math.min(draft.oneIn(4) ? Long.MAX_VALUE : MOST_TAKES / 2, references(pass.size(), shape.words()));
        draft.repeat(count, pass);
        draft.write("drop k v w");
        age.run();
        if (kept) {
            draft.write("k = take finalised", "drop owners");
            age.run();
        }
        long takes = Math.max(
                2, Math.min(Math.min(count + 1, MOST_TAKES), 8 * draft.affordable(1) / draft.costOfCollection()));
        draft.repeat(takes, "k = take finalised", draft.oneIn(3) ? "finalise k" : "owners = immutable owners k");
    }

    /** Pinned objects among garbage, which a collector would like to move. */
    private void pins() {
        Draft.Shape shape = anyShape(1);
        Draft.Shape gap = draft.small(0);
        long count = Math.min(MOST_PINS, draft.keep(8, 2, shape.words()));
        draft.block("repeat " + count, () -> {
            draft.repeat(draft.upTo(Math.min(300, draft.affordable(1) / count)), "junk = mutable " + gap);
            draft.write("p = mutable " + shape, "pin p", "p.0 = mutable 0 1");
        });
        if (draft.oneIn(2)) {
            String holder = draft.holder();
            draft.write("pin " + holder);
            age.run();
            draft.write("unpin " + holder, "unpin p");
        }
    }

    private void ambiguous() {
        Draft.Shape shape = anyShape(1);
        String raw = "r" + draft.below(RAW_VARIABLES);
        int words = shape.pointers() + shape.data();
        draft.hold(2, shape.words());
        draft.write(
                "c = mutable " + shape,
                "c.0 = mutable 0 1",
                raw + " = ambiguous c " + draft.pick(List.of(0, words, draft.below(words))),
                "drop c");
        if (draft.oneIn(2)) {
            draft.write(
                    "noise " + (draft.oneIn(2) ? 1 : -1) * (1 + draft.below(draft.pick(draft.plan.thresholds) * 16L)));
        }
        age.run();
        draft.write(raw + ".0 = mutable 0 1");
    }

    /** Copies young pointers into the middle of an old object, and leaves them nowhere else. */
    private void copy() {
        String holder = draft.holder();
        int target = draft.field(draft.shapeOf(holder));
        long count = draft.upTo(Math.min(draft.shapeOf(holder).pointers() - target, draft.room() / 4));
        draft.write(
                "c = mutable " + count + " 0",
                "c.0 = mutable 0 1",
                "c." + (count - 1) + " = mutable 0 1",
                "copy " + count + " from c.0 to " + holder + "." + target,
                "drop c");
        if (draft.oneIn(2)) {
            age.run();
            draft.write("copy " + count + " from " + holder + "." + target + " to " + holder + "."
                    + draft.below(target + 1L));
        }
    }

    private void swap() {
        String place = draft.place();
        draft.write("c = mutable 0 1", "c = cas " + place + " " + place + " c", "drop c");
    }

    private void hashes() {
        String holder = draft.holder();
        draft.write("sums = mutable 0 1", "sums:0 = hash " + holder);
        age.run();
        draft.write("sums:0 = hash " + holder);
    }
}
