package org.gcref.models.oracle.state;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.checkerframework.checker.nullness.qual.PolyNull;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/**
 * Thunks that threads update while others use them. The reference cannot know when an update lands, or which of two
 * wins, so it looks at the heap, checks that what it sees is an update that some thread made, and adopts it.
 */
public final class RacingUpdates {
    private final RawHeap heap;
    private final List<Update> updates = new ArrayList<>();
    private final Set<Node> involved = new HashSet<>();

    public RacingUpdates(RawHeap heap) {
        this.heap = heap;
    }

    /** An update that a thread has begun. */
    public static final class Update {
        private final Object thread;
        private Node thunk;
        private Node value;
        private boolean done;

        private Update(Object thread, Node thunk, Node value) {
            this.thread = thread;
            this.thunk = thunk;
            this.value = value;
        }

        public void finish() {
            done = true;
        }
    }

    public Update begin(Object thread, Node thunk, Node value) {
        Update update = new Update(thread, thunk, value);
        add(update);
        return update;
    }

    private void add(Update update) {
        updates.add(update);
        involved.add(update.thunk);
        // Losing a race, an update falls on the winner's value, if that is a thunk too.
        involved.add(update.value);
        // The winner may have been forgotten by now.
        involved.add(Node.resolve(update.thunk));
    }

    /** What a pointer stands for by now. */
    public @PolyNull Node settle(@PolyNull Node pointer) {
        return pointer == null ? null : settleObject(pointer);
    }

    private Node settleObject(Node pointer) {
        Node node = Node.resolve(pointer);
        if (node.kind() != Kind.THUNK || !involved.contains(node)) {
            return node;
        }
        @Address int now = heap.resolve(node.address());
        if (now == node.address()) {
            return node;
        }
        for (int i = updates.size() - 1; i >= 0; i--) {
            Node value = Node.resolve(updates.get(i).value);
            if (value != node && heap.isOrWasAt(value, now)) {
                node.update(value);
                return Node.resolve(value);
            }
        }
        throw Invariant.READS_SEE_WRITES.violated(
                "the thunk at " + node.address() + " now leads to " + now + ", which no thread updated it to");
    }

    /** Whether a pointer word stands for the same object as a node, at some moment during this call. */
    public boolean matches(@Nullable Node expected, long pointer) {
        if (expected == null) {
            return pointer == Addresses.NULL;
        }
        for (Node node = settleObject(expected); ; ) {
            if (heap.isOrWasAt(node, heap.resolve(pointer))) {
                return true;
            }
            Node later = settleObject(node);
            if (later == node) {
                return false;
            }
            node = later;
        }
    }

    /** Whether two pointers stand for the same object, at some moment during this call. */
    public boolean same(@Nullable Node first, @Nullable Node second) {
        for (Node left = settle(first); ; ) {
            if (left == settle(second)) {
                return true;
            }
            Node later = settle(left);
            if (later == left) {
                return false;
            }
            left = later;
        }
    }

    /**
     * The thunks that a thread may still take for an object: those that other threads have updated to it since the last
     * stop. The update may have landed after the thread's own access, or not be visible to it yet.
     */
    public List<Node> formerMeanings(Node now, Object thread) {
        List<Node> meanings = new ArrayList<>();
        Set<Node> ownValues = new LinkedHashSet<>();
        Predicate<Node> leadsThere = thunk -> thunk.kind() == Kind.THUNK && thunk != now && same(thunk, now);
        for (Update update : updates) {
            if (update.thread.equals(thread)) {
                ownValues.remove(update.thunk);
                ownValues.add(update.value);
            } else {
                Stream.of(update.thunk, update.value).filter(leadsThere).forEach(meanings::add);
            }
        }
        // Another thread's update that lost to this one's has fallen on the winning value, though it names another
        // thunk.
        if (!meanings.isEmpty()) {
            ownValues.stream().filter(leadsThere).forEach(meanings::add);
        }
        return meanings;
    }

    /** Adopts every finished update, while no thread is making one. */
    public void adoptAll() {
        for (Update update : updates) {
            update.thunk = settleObject(update.thunk);
        }
        List<Update> begun = new ArrayList<>(updates);
        begun.forEach(update -> settleObject(update.value));
        updates.clear();
        involved.clear();
        for (Update update : begun) {
            if (!update.done) {
                update.value = Node.resolve(update.value);
                add(update);
            }
        }
    }

    /**
     * Adopts and forgets the finished updates whose objects a thread's local collection may free: those of its own
     * thunks, and those that it lost.
     */
    public void adoptLocal(Object thread, Predicate<Node> local) {
        List<Update> begun = new ArrayList<>(updates);
        for (Update update : begun) {
            settleObject(update.thunk);
            settleObject(update.value);
        }
        begun.removeIf(update -> update.done
                && update.thread.equals(thread)
                && (local.test(update.thunk) || !same(update.thunk, update.value)));
        updates.clear();
        involved.clear();
        begun.forEach(this::add);
    }
}
