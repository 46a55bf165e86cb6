package org.gcref.models.program.generate;

import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Feature;
import org.gcref.spec.Kind;

/** Writes the runs of statements that break collectors, and that single random steps would hardly ever line up. */
final class Patterns {
    private final ProgramBuilder builder;
    private final Steps steps;

    Patterns(ProgramBuilder builder) {
        this.builder = builder;
        steps = new Steps(builder);
    }

    void any() {
        if (builder.oneIn(6)) {
            shuffle();
            return;
        }
        switch (builder.below(builder.inThread() ? 6 : 21)) {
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
        long size =
                1L + builder.below(Math.max(1, Math.min(builder.room() / 2, Math.max(4, builder.heapWords() / 16))));
        if (builder.spend(2 * builder.charge(size))) {
            builder.repeat(
                    1 + builder.below(Math.min(60, 2L * builder.heapWords() / size)), "junk = mutable 0 " + (size - 1));
            builder.write("drop junk");
        }
    }

    /**
     * Allocates, stores, updates and swaps the only pointers to objects, for as long as a concurrent cycle may take.
     */
    private void shuffle() {
        if (builder.spend(20)) {
            List.of(
                            "hub = mutable 2 1",
                            "link = mutable 1 1",
                            "hub.0 = link",
                            "link = mutable 1 1",
                            "hub.1 = link",
                            "link:0 = 1")
                    .forEach(builder::write);
            builder.repeat(
                    4 + builder.below(40),
                    "link = thunk",
                    "hub.0.0 = link",
                    "next = immutable : 1",
                    "update link next",
                    "next = hub.1",
                    "hub.1 = hub.0",
                    "hub.0 = next",
                    "hub:0 = hub.0:0",
                    "drop link next");
            builder.write("drop hub");
        }
    }

    /** A list through the first or the last field, whose cells share an element. */
    private void list() {
        int variable = builder.anyVariable();
        int element = (variable + 1) % builder.variables();
        int cells = 1 + builder.below(Math.max(1, Math.min(40, builder.room() / 3)));
        if (!builder.spend(3L * cells)) {
            return;
        }
        boolean throughTail = !builder.oneIn(3);
        String list = ProgramBuilder.name(variable);
        String fields =
                throughTail ? ProgramBuilder.name(element) + " " + list : list + " " + ProgramBuilder.name(element);
        builder.repeat(cells, list + " = immutable " + fields);
        for (int cell = 0; cell < cells; cell++) {
            @Nullable
            Node[] pointers = {
                builder.get(throughTail ? element : variable), builder.get(throughTail ? variable : element)
            };
            builder.set(variable, new Node(Kind.IMMUTABLE, pointers, new long[0]));
        }
    }

    /** Thunks that are each updated to the next, with a variable left at the head of the chain. */
    private void indirectionChain() {
        if (builder.spend(4)) {
            int variable = builder.anyVariable();
            String head = ProgramBuilder.name(variable);
            builder.write("link = thunk : 1");
            builder.write(head + " = link");
            builder.repeat(2 + builder.below(6), "next = thunk : 1", "update link next");
            builder.write("drop link next");
            builder.set(variable, new Node(Kind.THUNK, new Node[0], new long[] {1}));
        }
    }

    /** A cycle of immutable objects through their tails, tied with a thunk. */
    private void knot() {
        int cells = 1 + builder.below(3);
        if (!builder.spend(1 + 2L * cells)) {
            return;
        }
        int variable = builder.anyVariable();
        String name = ProgramBuilder.name(variable);
        builder.write("link = thunk");
        builder.write(name + " = link");
        builder.repeat(cells, name + " = immutable " + name);
        builder.write("update link " + name);
        builder.write("drop link");
        Node thunk = new Node(Kind.THUNK, new Node[0], new long[0]);
        Node node = thunk;
        for (int cell = 0; cell < cells; cell++) {
            node = new Node(Kind.IMMUTABLE, new @Nullable Node[] {node}, new long[0]);
        }
        thunk.update(node);
        builder.set(variable, node);
    }

    /** Collects, then roots a chain of tails last first: every tail that was elided needs its pointer back. */
    private void rootTheTails() {
        builder.find(node -> node.tail() != null).ifPresent(start -> {
            builder.write("collect");
            int variable = builder.variables() - 1;
            Node node = start.node();
            builder.write(ProgramBuilder.name(variable) + " = " + start.text());
            builder.set(variable, node);
            for (; variable > 0 && node != null && node.pointers() > 0 && !builder.isRacy(node); variable--) {
                builder.write(ProgramBuilder.name(variable - 1) + " = " + ProgramBuilder.name(variable) + "."
                        + (node.pointers() - 1));
                node = node.tail();
                builder.set(variable - 1, node);
            }
            builder.collect();
        });
    }

    /** Sparks that are the only pointers to their objects for a collection or two, and are then all taken. */
    private void sparks() {
        int count = 1 + builder.below(6);
        if (builder.has(Feature.SPARKS) && builder.spend(4L * count)) {
            builder.repeat(count, "next = mutable 0 1", "link = thunk next", "spark link");
            builder.write("drop link next");
            builder.repeat(builder.below(3), builder.oneIn(2) ? "collect" : "collect minor");
            builder.repeat(count, "link = take spark", "expect link.0:0 == 0");
            builder.write("link = take spark");
            builder.write("expect link == null");
        }
    }

    /** Puts one object under most of the roots, for workers to reach at once, and collects a few times. */
    private void everyRoot() {
        builder.find(node -> node.kind() == Kind.IMMUTABLE).ifPresent(shared -> {
            builder.write("a = " + shared.text());
            builder.set(0, shared.node());
            for (int variable = 1; variable < builder.variables(); variable += 1 + builder.below(2)) {
                builder.write(ProgramBuilder.name(variable) + " = a");
                builder.set(variable, shared.node());
            }
            builder.repeat(2 + builder.below(4), "collect");
        });
    }

    /** One object of at least half the room that is left. */
    private void huge() {
        long room = builder.room();
        if (room > 1) {
            int fields = (int) (room / 2 + builder.below(room - room / 2));
            int pointers = builder.oneIn(3) ? 0 : builder.oneIn(2) ? fields : builder.below(fields + 1L);
            steps.mutable(pointers, fields - pointers);
            steps.store();
        }
    }

    /** Many old objects that each get a pointer to a new one: wide work for a marker or a remembered set. */
    private void fan() {
        int width = 2 + builder.below(6);
        if (!builder.spend(1 + 5L * width)) {
            return;
        }
        int variable = builder.anyVariable();
        Node hub = Node.mutable(width, 0);
        builder.write("hub = mutable " + width + " 0");
        for (int spoke = 0; spoke < width; spoke++) {
            builder.write("link = mutable 1 0");
            builder.write("hub." + spoke + " = link");
        }
        builder.collect();
        for (int spoke = width - 1; spoke >= 0; spoke--) {
            builder.write("link = immutable : " + spoke);
            builder.write("hub." + spoke + ".0 = link");
            Node leaf = new Node(Kind.IMMUTABLE, new Node[0], new long[] {spoke});
            hub.store(spoke, new Node(Kind.MUTABLE, new @Nullable Node[] {leaf}, new long[0]));
        }
        builder.write(ProgramBuilder.name(variable) + " = hub");
        builder.write("drop hub link");
        builder.set(variable, hub);
        builder.collect();
    }

    /** An immutable object that is older than its child, by way of a thunk, while a root may reach the child first. */
    private void olderParent() {
        int words = builder.oneIn(2) ? builder.below(3) : builder.below(40);
        if (!builder.spend(3 + builder.charge(1L + words))) {
            return;
        }
        int parent = builder.anyVariable();
        int child = builder.anyVariable();
        builder.write("link = thunk");
        builder.write("hub = immutable link");
        builder.repeat(builder.below(4), "collect minor");
        builder.write("next = mutable 0 " + words);
        builder.write("update link next");
        builder.write(ProgramBuilder.name(child) + " = next");
        builder.write(ProgramBuilder.name(parent) + " = hub");
        builder.write("drop link hub next");
        builder.repeat(1 + builder.below(3), "collect minor");
        Node value = Node.mutable(0, words);
        builder.set(child, value);
        builder.set(parent, new Node(Kind.IMMUTABLE, new @Nullable Node[] {value}, new long[0]));
    }

    /** Fills half of the heap or more with cells of one size, which may be the size that packs worst. */
    private void exhaustWithSmallObjects() {
        int size = 2 + builder.below(8);
        if (builder.heapWords() / size <= 600) {
            builder.repeat(
                    builder.heapWords() / 2 / size,
                    "allow out-of-memory fill = immutable fill :" + " 1".repeat(size - 2));
            builder.repeat(2, "collect");
            builder.write("drop fill");
        }
    }

    /** Brings the live objects to the collector's share, to the word. No allocation may fail (SHARE-HONOURED). */
    private void fillTheShare() {
        long room = builder.room();
        long payload = 1 + builder.below(4) + room / 40;
        long cells = builder.oneIn(4) ? 0 : room / (builder.charge(payload) + 3);
        long rest = room - cells * (builder.charge(payload) + 3);
        builder.repeat(
                cells,
                builder.atTheLimit("load = mutable 0 " + (payload - 1)),
                builder.atTheLimit("fill = immutable load fill"));
        if (rest > 0 && builder.charge(rest) == rest) {
            builder.write(builder.atTheLimit("rest = mutable 0 " + (rest - 1)));
        }
        whileFull();
    }

    /** Allocates until it fails, first large and then small, works in the full heap, and lets it all go. */
    private void exhaustAndRecover() {
        int payload = builder.heapWords() / 12;
        builder.repeat(
                14,
                "allow out-of-memory load = mutable 0 " + payload,
                "allow out-of-memory fill = immutable load fill");
        builder.repeat(Math.min(12, payload + 2), "allow out-of-memory fill = immutable fill");
        long tooMany = builder.oneIn(2) ? builder.heapWords() : (1L << (31 + builder.below(3))) + builder.below(3);
        builder.write("expect out-of-memory rest = mutable " + (builder.oneIn(2) ? "0 " + tooMany : tooMany + " 0"));
        whileFull();
    }

    /**
     * Leaves a few objects scattered over the whole heap, and then asks for all the room that is left, in one piece.
     */
    private void fragment() {
        int pins = 7;
        int pin = 10 + builder.heapWords() / 100;
        long rest = builder.room() - pins * (builder.charge(pin) + 3) - 6 - builder.below(2) * builder.room() / 3;
        if (rest < 1 || builder.charge(rest) != rest) {
            return;
        }
        builder.repeat(
                pins,
                "allow out-of-memory load = mutable 0 " + builder.heapWords() / (pins + 1),
                "allow out-of-memory fill = immutable load fill",
                "allow out-of-memory pin = mutable 0 " + (pin - 1),
                "allow out-of-memory pins = immutable pin pins");
        builder.write("drop load fill");
        // The holes may be there before the request, and an old object may be pointing to a young one.
        builder.write("hub = mutable 1 0");
        builder.repeat(builder.below(2) * 4L, "collect");
        builder.write("next = mutable 0 0");
        builder.write("hub.0 = next");
        builder.write(builder.has(Feature.WEAK_POINTERS) ? builder.atTheLimit("next = weak hub next") : "drop next");
        builder.write(builder.atTheLimit("rest = mutable 0 " + (rest - 1)));
        builder.repeat(2, "collect minor");
        whileFull();
        builder.write("drop pin pins hub next");
    }

    private void whileFull() {
        for (int step = builder.below(5); step > 0; step--) {
            steps.anyWithoutAllocation();
        }
        builder.write("drop load fill rest");
    }
}
