package org.gcref.models.oracle.state;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;

/**
 * Words that threads store to while others read them. Between two stops of the world a node keeps the word's value at
 * the last stop, and this class keeps what has been stored since.
 *
 * <p>A load may return the thread's own last store (or, if it made none, the value at the stop) or any store of another
 * thread. At a stop the word must hold the last store of one of the threads, which the node then adopts.
 */
public final class RacingStores {
    private final RawHeap heap;
    private final RacingUpdates updates;
    private final Map<Place, List<Write>> histories = new LinkedHashMap<>();

    public RacingStores(RawHeap heap, RacingUpdates updates) {
        this.heap = heap;
        this.updates = updates;
    }

    /** A pointer field or a data word of one object. */
    public record Place(Node node, boolean isPointer, int index) {}

    /** A value for a {@link Place}: a pointer or data. */
    public static final class Write {
        private final @Nullable Object thread;
        private final @Nullable Node pointer;
        private final long data;
        private boolean done;

        public Write(@Nullable Object thread, @Nullable Node pointer, long data) {
            this.thread = thread;
            this.pointer = pointer;
            this.data = data;
        }

        public @Nullable Node pointer() {
            return pointer;
        }

        /** Whether this is a store, since the last stop, by some other thread. */
        public boolean racesWith(Object reader) {
            return thread != null && !thread.equals(reader);
        }
    }

    /** Records a store before it is made, since another thread may see it before the storing one returns. */
    public void begin(Place place, Write write) {
        histories.computeIfAbsent(place, key -> new ArrayList<>()).add(write);
    }

    public void finish(Write write) {
        write.done = true;
    }

    /** Forgets a store that the collector has refused. */
    public void cancel(Place place, Write write) {
        histories.getOrDefault(place, new ArrayList<>()).remove(write);
    }

    /** The write that explains why a thread loaded this word; null if there is none. */
    public @Nullable Write explain(Place place, Object reader, long loaded) {
        List<Write> history = histories.getOrDefault(place, List.of());
        boolean overwritten = false;
        for (int i = history.size() - 1; i >= 0; i--) {
            Write write = history.get(i);
            boolean own = !write.racesWith(reader);
            if (!(own && overwritten) && gives(place, write, loaded)) {
                return write;
            }
            overwritten |= own;
        }
        Write initial = initial(place);
        return !overwritten && gives(place, initial, loaded) ? initial : null;
    }

    private static Write initial(Place place) {
        return place.isPointer()
                ? new Write(null, place.node().field(place.index()), 0)
                : new Write(null, null, place.node().data(place.index()));
    }

    private boolean gives(Place place, Write write, long word) {
        return place.isPointer() ? updates.matches(write.pointer, word) : write.data == word;
    }

    /** Adopts the outcome of every finished store to some objects, while no thread is making one to them. */
    public void adopt(Predicate<Node> objects, Function<Node, String> describe) {
        for (Map.Entry<Place, List<Write>> entry : histories.entrySet()) {
            if (objects.test(entry.getKey().node())) {
                adopt(entry.getKey(), entry.getValue(), describe);
                entry.getValue().removeIf(write -> write.done);
            }
        }
        histories.values().removeIf(List::isEmpty);
    }

    private void adopt(Place place, List<Write> history, Function<Node, String> describe) {
        Node node = place.node();
        long word = heap.word(
                Header.dataAddress(node.address(), place.index() + (place.isPointer() ? node.dataWords() : 0)));
        Set<@Nullable Object> threads = new HashSet<>();
        for (int i = history.size() - 1; i >= 0; i--) {
            Write write = history.get(i);
            if (write.done && threads.add(write.thread) && gives(place, write, word)) {
                if (place.isPointer()) {
                    node.store(place.index(), write.pointer);
                } else {
                    node.storeData(place.index(), word);
                }
                return;
            }
        }
        if (!threads.isEmpty()) {
            throw Invariant.READS_SEE_WRITES.violated((place.isPointer() ? "field " : "data word ") + place.index()
                    + " of " + describe.apply(node) + " holds " + word + ", which is no thread's last store");
        }
    }
}
