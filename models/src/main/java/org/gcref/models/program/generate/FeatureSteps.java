package org.gcref.models.program.generate;

import org.gcref.reference.Node;
import org.gcref.spec.Feature;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/** Writes the statements for weak pointers, finalisers, stable pointers and pinned objects. */
final class FeatureSteps {
    /** The most finalisers in a program, which bounds the collections that it takes to be rid of them. */
    private static final int MOST_FINALISERS = 6;

    private final ProgramBuilder builder;

    FeatureSteps(ProgramBuilder builder) {
        this.builder = builder;
    }

    void any() {
        switch (builder.below(builder.inThread() ? 8 : 12)) {
            case 0, 1, 2 -> weak();
            case 3, 4 -> deref();
            case 5 -> finalise();
            case 6 -> takeFinalised();
            case 7 -> stable();
            case 8, 9 -> chain();
            default -> pinned();
        }
    }

    private void weak() {
        builder.find(node -> node.kind() == Kind.MUTABLE).ifPresent(key -> {
            ProgramBuilder.Pick value = builder.anyPointer();
            int variable = builder.anyVariable();
            if (builder.has(Feature.WEAK_POINTERS) && builder.spend(Header.WEAK_WORDS)) {
                builder.writeAllocation(ProgramBuilder.name(variable) + " = weak " + key.text() + " " + value.text());
                builder.set(variable, Node.weak(key.node(), value.node()));
                if (builder.oneIn(2)) {
                    builder.drop(builder.anyVariable());
                }
            }
        });
    }

    private void deref() {
        builder.find(node -> node.kind() == Kind.WEAK).ifPresent(weak -> glimpse("deref " + weak.text()));
    }

    /** Only the judge knows when a key is found dead, so what comes back is held for a collection at most. */
    private void glimpse(String source) {
        builder.write("seen = " + source);
        if (builder.oneIn(2)) {
            builder.collect();
        }
        builder.write("drop seen");
    }

    private void finalise() {
        builder.find(node -> node.kind() == Kind.MUTABLE).ifPresent(object -> {
            if (builder.has(Feature.FINALISERS) && builder.finalisable().size() < MOST_FINALISERS) {
                builder.write("finalise " + object.text());
                builder.finalisable().add(object.node());
            }
        });
    }

    private void takeFinalised() {
        if (builder.has(Feature.FINALISERS)) {
            glimpse("take finalised");
        }
    }

    /** Empties the queue until no dead object has a finaliser. Each round can let the next one die. */
    void drainFinalisers() {
        int count = builder.finalisable().size();
        for (int round = 0; round < count; round++) {
            builder.write("collect");
            builder.repeat(count, "seen = take finalised");
            builder.write("drop seen");
        }
    }

    /** The same when nothing else is live, after which the program is rid of them all, unless data has kept some. */
    void forgetFinalisers() {
        drainFinalisers();
        builder.finalisersDrained();
    }

    /** Handles that are the only pointers to their objects while the table grows, and are then freed. */
    private void stable() {
        int count = 1 + builder.below(5);
        if (!builder.has(Feature.STABLE_POINTERS) || !builder.spend(1 + 3L * count)) {
            return;
        }
        builder.write("hub = mutable 0 " + count);
        for (int index = 0; index < count; index++) {
            builder.write("link = " + (builder.oneIn(2) ? "immutable" : "thunk") + " : " + index);
            builder.write("hub:" + index + " = stable link");
        }
        builder.write("drop link");
        builder.repeat(builder.below(3), builder.oneIn(2) ? "collect" : "collect minor");
        for (int index = 0; index < count; index++) {
            builder.write("link = lookup hub:" + index);
            builder.write("expect link:0 == " + index);
            builder.write("free hub:" + index);
        }
        builder.write("hub:0 = stable hub");
        builder.write("expect freed "
                + (count > 1
                        ? "hub:" + (count - 1)
                        : Long.toString(builder.oneIn(2) ? -1 - builder.below(3) : Long.MIN_VALUE)));
        builder.write("free hub:0");
        builder.write("drop hub link");
    }

    /** Each key is kept only by the value of the next weak pointer, or of the last. The first key then dies. */
    private void chain() {
        int links = 2 + builder.below(5);
        if (!builder.has(Feature.WEAK_POINTERS) || !builder.spend(4 + 7L * links)) {
            return;
        }
        boolean forwards = builder.oneIn(2);
        builder.write("hub = mutable 0 0");
        builder.write("link = hub");
        builder.repeat(
                links,
                "next = mutable 0 0",
                forwards ? "seen = weak link next" : "seen = weak next link",
                "fill = immutable seen fill",
                "link = next");
        builder.write("drop seen next " + (forwards ? "link" : "hub"));
        builder.repeat(1 + builder.below(3), builder.oneIn(2) ? "collect" : "collect minor");
        builder.write("seen = deref fill.0");
        builder.write("expect seen != null");
        builder.write("drop seen hub link");
        builder.repeat(builder.below(3), builder.oneIn(2) ? "collect" : "collect minor");
        builder.write("drop fill");
    }

    /** Pinned objects among others that die, and then requests that only sliding everything together could meet. */
    private void pinned() {
        if (builder.has(Feature.PINNING)) {
            builder.repeat(
                    6 + builder.below(3),
                    "allow out-of-memory load = mutable 0 " + builder.heapWords() / 9,
                    "allow out-of-memory fill = immutable load fill",
                    "allow out-of-memory pin = pinned 1 " + builder.below(12),
                    "allow out-of-memory pins = immutable pin pins");
            builder.write("drop load fill pin");
            builder.repeat(builder.below(3), builder.oneIn(2) ? "collect" : "collect minor");
            for (int sixths = 1; sixths <= 4; sixths++) {
                builder.write("allow out-of-memory rest = mutable 0 " + builder.heapWords() * sixths / 6);
                builder.write("drop rest");
            }
            builder.collect();
            builder.write("drop pins");
        }
    }
}
