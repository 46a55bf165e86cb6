package org.gcref.models.generate;

import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Feature;
import org.gcref.spec.Kind;

/** Writes the runs of statements that break collectors, and that single random steps would hardly ever line up. */
final class Patterns {
    private final Draft draft;
    private final Steps steps;

    Patterns(Draft draft) {
        this.draft = draft;
        steps = new Steps(draft);
    }

    void any() {
        if (draft.oneIn(6)) {
            shuffle();
            return;
        }
        switch (draft.below(draft.inThread() ? 6 : 21)) {
            case 0, 1 -> churn();
            case 2 -> list();
            case 3 -> indirectionChain();
            case 4 -> knot();
            case 5 -> rootTheTails();
            case 6 -> huge();
            case 7 -> fillTheShare();
            case 8 -> fan();
            case 9, 13, 14, 19, 20 -> fragment();
            case 10, 11 -> olderParent();
            case 18 -> sparks();
            case 16, 17 -> everyRoot();
            case 12 -> exhaustWithSmallObjects();
            default -> exhaustAndRecover();
        }
    }

    /** Garbage, enough to make allocation collect. */
    void churn() {
        long size = 1L + draft.below(Math.max(1, Math.min(draft.room() / 2, Math.max(4, draft.heapWords() / 16))));
        if (draft.spend(2 * draft.charge(size))) {
            draft.repeat(
                    1 + draft.below(Math.min(60, 2L * draft.heapWords() / size)), "junk = mutable 0 " + (size - 1));
            draft.write("drop junk");
        }
    }

    /**
     * Allocates, stores, updates and swaps the only pointers to objects, for as long as a concurrent cycle may take.
     */
    private void shuffle() {
        if (draft.spend(20)) {
            List.of(
                            "hub = mutable 2 1",
                            "link = mutable 1 1",
                            "hub.0 = link",
                            "link = mutable 1 1",
                            "hub.1 = link",
                            "link:0 = 1")
                    .forEach(draft::write);
            draft.repeat(
                    4 + draft.below(40),
                    "link = thunk",
                    "hub.0.0 = link",
                    "next = immutable : 1",
                    "update link next",
                    "next = hub.1",
                    "hub.1 = hub.0",
                    "hub.0 = next",
                    "hub:0 = hub.0:0",
                    "drop link next");
            draft.write("drop hub");
        }
    }

    /** A list through the first or the last field, whose cells share an element. */
    private void list() {
        int variable = draft.anyVariable();
        int element = (variable + 1) % draft.variables();
        int cells = 1 + draft.below(Math.max(1, Math.min(40, draft.room() / 3)));
        if (!draft.spend(3L * cells)) {
            return;
        }
        boolean throughTail = !draft.oneIn(3);
        String list = Draft.name(variable);
        String fields = throughTail ? Draft.name(element) + " " + list : list + " " + Draft.name(element);
        draft.repeat(cells, list + " = immutable " + fields);
        for (int cell = 0; cell < cells; cell++) {
            @Nullable
            Node[] pointers = {draft.get(throughTail ? element : variable), draft.get(throughTail ? variable : element)
            };
            draft.set(variable, new Node(Kind.IMMUTABLE, pointers, new long[0]));
        }
    }

    /** Thunks that are each updated to the next, with a variable left at the head of the chain. */
    private void indirectionChain() {
        if (draft.spend(4)) {
            int variable = draft.anyVariable();
            String head = Draft.name(variable);
            draft.write("link = thunk : 1");
            draft.write(head + " = link");
            draft.repeat(2 + draft.below(6), "next = thunk : 1", "update link next");
            draft.write("drop link next");
            draft.set(variable, new Node(Kind.THUNK, new Node[0], new long[] {1}));
        }
    }

    /** A cycle of immutable objects through their tails, tied with a thunk. */
    private void knot() {
        int cells = 1 + draft.below(3);
        if (!draft.spend(1 + 2L * cells)) {
            return;
        }
        int variable = draft.anyVariable();
        String name = Draft.name(variable);
        draft.write("link = thunk");
        draft.write(name + " = link");
        draft.repeat(cells, name + " = immutable " + name);
        draft.write("update link " + name);
        draft.write("drop link");
        Node thunk = new Node(Kind.THUNK, new Node[0], new long[0]);
        Node node = thunk;
        for (int cell = 0; cell < cells; cell++) {
            node = new Node(Kind.IMMUTABLE, new @Nullable Node[] {node}, new long[0]);
        }
        thunk.update(node);
        draft.set(variable, node);
    }

    /** Collects, then roots a chain of tails last first: every tail that was elided needs its pointer back. */
    private void rootTheTails() {
        draft.find(node -> node.tail() != null).ifPresent(start -> {
            draft.write("collect");
            int variable = draft.variables() - 1;
            Node node = start.node();
            draft.write(Draft.name(variable) + " = " + start.text());
            draft.set(variable, node);
            for (; variable > 0 && node != null && node.pointers() > 0 && !draft.isRacy(node); variable--) {
                draft.write(Draft.name(variable - 1) + " = " + Draft.name(variable) + "." + (node.pointers() - 1));
                node = node.tail();
                draft.set(variable - 1, node);
            }
            draft.collect();
        });
    }

    /** Sparks that are the only pointers to their objects for a collection or two, and are then all taken. */
    private void sparks() {
        int count = 1 + draft.below(6);
        if (draft.has(Feature.SPARKS) && draft.spend(4L * count)) {
            draft.repeat(count, "next = mutable 0 1", "link = thunk next", "spark link");
            draft.write("drop link next");
            draft.repeat(draft.below(3), draft.oneIn(2) ? "collect" : "collect minor");
            draft.repeat(count, "link = take spark", "expect link.0:0 == 0");
            draft.write("link = take spark");
            draft.write("expect link == null");
        }
    }

    /** Puts one object under most of the roots, for workers to reach at once, and collects a few times. */
    private void everyRoot() {
        draft.find(node -> node.kind() == Kind.IMMUTABLE).ifPresent(shared -> {
            draft.write("a = " + shared.text());
            draft.set(0, shared.node());
            for (int variable = 1; variable < draft.variables(); variable += 1 + draft.below(2)) {
                draft.write(Draft.name(variable) + " = a");
                draft.set(variable, shared.node());
            }
            draft.repeat(2 + draft.below(4), "collect");
        });
    }

    /** One object of at least half the room that is left. */
    private void huge() {
        long room = draft.room();
        if (room > 1) {
            int fields = (int) (room / 2 + draft.below(room - room / 2));
            int pointers = draft.oneIn(3) ? 0 : draft.oneIn(2) ? fields : draft.below(fields + 1L);
            steps.mutable(pointers, fields - pointers);
            steps.store();
        }
    }

    /** Many old objects that each get a pointer to a new one: wide work for a marker or a remembered set. */
    private void fan() {
        int width = 2 + draft.below(6);
        if (!draft.spend(1 + 5L * width)) {
            return;
        }
        int variable = draft.anyVariable();
        Node hub = Node.mutable(width, 0);
        draft.write("hub = mutable " + width + " 0");
        for (int spoke = 0; spoke < width; spoke++) {
            draft.write("link = mutable 1 0");
            draft.write("hub." + spoke + " = link");
        }
        draft.collect();
        for (int spoke = width - 1; spoke >= 0; spoke--) {
            draft.write("link = immutable : " + spoke);
            draft.write("hub." + spoke + ".0 = link");
            Node leaf = new Node(Kind.IMMUTABLE, new Node[0], new long[] {spoke});
            hub.store(spoke, new Node(Kind.MUTABLE, new @Nullable Node[] {leaf}, new long[0]));
        }
        draft.write(Draft.name(variable) + " = hub");
        draft.write("drop hub link");
        draft.set(variable, hub);
        draft.collect();
    }

    /** An immutable object that is older than its child, by way of a thunk, while a root may reach the child first. */
    private void olderParent() {
        int words = draft.oneIn(2) ? draft.below(3) : draft.below(40);
        if (!draft.spend(3 + draft.charge(1L + words))) {
            return;
        }
        int parent = draft.anyVariable();
        int child = draft.anyVariable();
        draft.write("link = thunk");
        draft.write("hub = immutable link");
        draft.repeat(draft.below(4), "collect minor");
        draft.write("next = mutable 0 " + words);
        draft.write("update link next");
        draft.write(Draft.name(child) + " = next");
        draft.write(Draft.name(parent) + " = hub");
        draft.write("drop link hub next");
        draft.repeat(1 + draft.below(3), "collect minor");
        Node value = Node.mutable(0, words);
        draft.set(child, value);
        draft.set(parent, new Node(Kind.IMMUTABLE, new @Nullable Node[] {value}, new long[0]));
    }

    /** Fills half of the heap or more with cells of one size, which may be the size that packs worst. */
    private void exhaustWithSmallObjects() {
        int size = 2 + draft.below(8);
        if (draft.heapWords() / size <= 600) {
            draft.repeat(
                    draft.heapWords() / 2 / size,
                    "allow out-of-memory fill = immutable fill :" + " 1".repeat(size - 2));
            draft.repeat(2, "collect");
            draft.write("drop fill");
        }
    }

    /** Brings the live objects to the collector's share, to the word. No allocation may fail (SHARE-HONOURED). */
    private void fillTheShare() {
        long room = draft.room();
        long payload = 1 + draft.below(4) + room / 40;
        long cells = draft.oneIn(4) ? 0 : room / (draft.charge(payload) + 3);
        long rest = room - cells * (draft.charge(payload) + 3);
        draft.repeat(
                cells,
                draft.atTheLimit("load = mutable 0 " + (payload - 1)),
                draft.atTheLimit("fill = immutable load fill"));
        if (rest > 0 && draft.charge(rest) == rest) {
            draft.write(draft.atTheLimit("rest = mutable 0 " + (rest - 1)));
        }
        whileFull();
    }

    /** Allocates until it fails, first large and then small, works in the full heap, and lets it all go. */
    private void exhaustAndRecover() {
        int payload = draft.heapWords() / 12;
        draft.repeat(
                14,
                "allow out-of-memory load = mutable 0 " + payload,
                "allow out-of-memory fill = immutable load fill");
        draft.repeat(Math.min(12, payload + 2), "allow out-of-memory fill = immutable fill");
        long tooMany = draft.oneIn(2) ? draft.heapWords() : (1L << (31 + draft.below(3))) + draft.below(3);
        draft.write("expect out-of-memory rest = mutable " + (draft.oneIn(2) ? "0 " + tooMany : tooMany + " 0"));
        whileFull();
    }

    /**
     * Leaves a few objects scattered over the whole heap, and then asks for all the room that is left, in one piece.
     */
    private void fragment() {
        int pins = 7;
        int pin = 10 + draft.heapWords() / 100;
        long rest = draft.room() - pins * (draft.charge(pin) + 3) - 6 - draft.below(2) * draft.room() / 3;
        if (rest < 1 || draft.charge(rest) != rest) {
            return;
        }
        draft.repeat(
                pins,
                "allow out-of-memory load = mutable 0 " + draft.heapWords() / (pins + 1),
                "allow out-of-memory fill = immutable load fill",
                "allow out-of-memory pin = mutable 0 " + (pin - 1),
                "allow out-of-memory pins = immutable pin pins");
        draft.write("drop load fill");
        // The holes may be there before the request, and an old object may be pointing to a young one.
        draft.write("hub = mutable 1 0");
        draft.repeat(draft.below(2) * 4L, "collect");
        draft.write("next = mutable 0 0");
        draft.write("hub.0 = next");
        draft.write(draft.has(Feature.WEAK_POINTERS) ? draft.atTheLimit("next = weak hub next") : "drop next");
        draft.write(draft.atTheLimit("rest = mutable 0 " + (rest - 1)));
        draft.repeat(2, "collect minor");
        whileFull();
        draft.write("drop pin pins hub next");
    }

    private void whileFull() {
        for (int step = draft.below(5); step > 0; step--) {
            steps.anyWithoutAllocation();
        }
        draft.write("drop load fill rest");
    }
}
