package org.gcref.models.generate;

import org.gcref.reference.Node;
import org.gcref.spec.Feature;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/** Writes the statements for weak pointers, finalisers, stable pointers and pinned objects. */
final class MortalSteps {
    /** The most finalisers in a program, which bounds the collections that it takes to be rid of them. */
    private static final int MOST_FINALISERS = 6;

    private final Draft draft;

    MortalSteps(Draft draft) {
        this.draft = draft;
    }

    void any() {
        switch (draft.below(draft.inThread() ? 8 : 12)) {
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
        draft.find(node -> node.kind() == Kind.MUTABLE).ifPresent(key -> {
            Draft.Pick value = draft.anyPointer();
            int variable = draft.anyVariable();
            if (draft.has(Feature.WEAK_POINTERS) && draft.spend(Header.WEAK_WORDS)) {
                draft.writeAllocation(Draft.name(variable) + " = weak " + key.text() + " " + value.text());
                draft.set(variable, Node.weak(key.node(), value.node()));
                if (draft.oneIn(2)) {
                    draft.drop(draft.anyVariable());
                }
            }
        });
    }

    private void deref() {
        draft.find(node -> node.kind() == Kind.WEAK).ifPresent(weak -> glimpse("deref " + weak.text()));
    }

    /** Only the judge knows when a key is found dead, so what comes back is held for a collection at most. */
    private void glimpse(String source) {
        draft.write("seen = " + source);
        if (draft.oneIn(2)) {
            draft.collect();
        }
        draft.write("drop seen");
    }

    private void finalise() {
        draft.find(node -> node.kind() == Kind.MUTABLE).ifPresent(object -> {
            if (draft.has(Feature.FINALISERS) && draft.finalisable().size() < MOST_FINALISERS) {
                draft.write("finalise " + object.text());
                draft.finalisable().add(object.node());
            }
        });
    }

    private void takeFinalised() {
        if (draft.has(Feature.FINALISERS)) {
            glimpse("take finalised");
        }
    }

    /** Empties the queue until no dead object has a finaliser. Each round can let the next one die. */
    void drainFinalisers() {
        int count = draft.finalisable().size();
        for (int round = 0; round < count; round++) {
            draft.write("collect");
            draft.repeat(count, "seen = take finalised");
            draft.write("drop seen");
        }
    }

    /** The same when nothing else is live, after which the program is rid of them all, unless data has kept some. */
    void forgetFinalisers() {
        drainFinalisers();
        draft.finalisersDrained();
    }

    /** Handles that are the only pointers to their objects while the table grows, and are then freed. */
    private void stable() {
        int count = 1 + draft.below(5);
        if (!draft.has(Feature.STABLE_POINTERS) || !draft.spend(1 + 3L * count)) {
            return;
        }
        draft.write("hub = mutable 0 " + count);
        for (int index = 0; index < count; index++) {
            draft.write("link = " + (draft.oneIn(2) ? "immutable" : "thunk") + " : " + index);
            draft.write("hub:" + index + " = stable link");
        }
        draft.write("drop link");
        draft.repeat(draft.below(3), draft.oneIn(2) ? "collect" : "collect minor");
        for (int index = 0; index < count; index++) {
            draft.write("link = lookup hub:" + index);
            draft.write("expect link:0 == " + index);
            draft.write("free hub:" + index);
        }
        draft.write("hub:0 = stable hub");
        draft.write("expect freed "
                + (count > 1
                        ? "hub:" + (count - 1)
                        : Long.toString(draft.oneIn(2) ? -1 - draft.below(3) : Long.MIN_VALUE)));
        draft.write("free hub:0");
        draft.write("drop hub link");
    }

    /** Each key is kept only by the value of the next weak pointer, or of the last. The first key then dies. */
    private void chain() {
        int links = 2 + draft.below(5);
        if (!draft.has(Feature.WEAK_POINTERS) || !draft.spend(4 + 7L * links)) {
            return;
        }
        boolean forwards = draft.oneIn(2);
        draft.write("hub = mutable 0 0");
        draft.write("link = hub");
        draft.repeat(
                links,
                "next = mutable 0 0",
                forwards ? "seen = weak link next" : "seen = weak next link",
                "fill = immutable seen fill",
                "link = next");
        draft.write("drop seen next " + (forwards ? "link" : "hub"));
        draft.repeat(1 + draft.below(3), draft.oneIn(2) ? "collect" : "collect minor");
        draft.write("seen = deref fill.0");
        draft.write("expect seen != null");
        draft.write("drop seen hub link");
        draft.repeat(draft.below(3), draft.oneIn(2) ? "collect" : "collect minor");
        draft.write("drop fill");
    }

    /** Pinned objects among others that die, and then requests that only sliding everything together could meet. */
    private void pinned() {
        if (draft.has(Feature.PINNING)) {
            draft.repeat(
                    6 + draft.below(3),
                    "allow out-of-memory load = mutable 0 " + draft.heapWords() / 9,
                    "allow out-of-memory fill = immutable load fill",
                    "allow out-of-memory pin = pinned 1 " + draft.below(12),
                    "allow out-of-memory pins = immutable pin pins");
            draft.write("drop load fill pin");
            draft.repeat(draft.below(3), draft.oneIn(2) ? "collect" : "collect minor");
            for (int sixths = 1; sixths <= 4; sixths++) {
                draft.write("allow out-of-memory rest = mutable 0 " + draft.heapWords() * sixths / 6);
                draft.write("drop rest");
            }
            draft.collect();
            draft.write("drop pins");
        }
    }
}
