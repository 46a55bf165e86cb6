package org.gcref.models.oracle.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.reference.BulkCopy;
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

    /** The fields that bulk copies are moving at this moment, by where they are read. */
    private final Map<Place, List<Move>> moves = new LinkedHashMap<>();

    public RacingStores(RawHeap heap, RacingUpdates updates) {
        this.heap = heap;
        this.updates = updates;
    }

    /** A pointer field or a data word of one object. */
    public record Place(Node node, boolean isPointer, int index) {}

    /** One field of a bulk copy. Nobody sees what it reads, so its write may be of anything that a load could give. */
    public record Move(Place from, Place to, Write write) {}

    /** A value for a {@link Place}: a pointer or data. */
    public static final class Write {
        final @Nullable Object thread;

        /** The pointer; for a {@link Move}, all that it may be. */
        final Set<@Nullable Node> pointers;

        private final long data;
        boolean done;

        /** For a compare-and-swap, the one object that it takes out. */
        List<@Nullable Node> replaced = List.of();

        public Write(@Nullable Object thread, @Nullable Node pointer, long data) {
            this(thread, data, Collections.singleton(pointer));
        }

        private Write(@Nullable Object thread, long data, Set<@Nullable Node> pointers) {
            this.thread = thread;
            this.pointers = pointers;
            this.data = data;
        }

        public static Write ofSwap(Object thread, @Nullable Node expected, @Nullable Node value) {
            Write write = new Write(thread, value, 0);
            write.replaced = Collections.singletonList(expected);
            return write;
        }

        public @Nullable Node pointer() {
            return pointers.iterator().next();
        }

        /** Whether this is a store, since the last stop, by some other thread. */
        public boolean racesWith(@Nullable Object reader) {
            return thread != null && !thread.equals(reader);
        }
    }

    /** Records a store before it is made, since another thread may see it before the storing one returns. */
    public void begin(Place place, Write write) {
        histories.computeIfAbsent(place, key -> new ArrayList<>()).add(write);
        if (!moves.isEmpty()) {
            write.pointers.forEach(pointer -> spread(place, write, pointer));
        }
    }

    public void finish(Write write) {
        write.done = true;
    }

    /** Forgets a store that the collector has refused, or a compare-and-swap that has failed. */
    public void cancel(Place place, Write write) {
        List<Write> history = histories.getOrDefault(place, List.of());
        int index = history.lastIndexOf(write);
        if (index >= 0) {
            history.remove(index);
        }
    }

    /** The most writes that any field which a copy reads has had since the last stop. */
    public int mostWrites(Node source, int first, int count) {
        return IntStream.range(first, histories.isEmpty() ? first : first + count)
                .map(index -> histories
                        .getOrDefault(new Place(source, true, index), List.of())
                        .size())
                .max()
                .orElse(0);
    }

    /** Records a bulk copy before it is made. */
    public List<Move> begin(BulkCopy copy, Object thread) {
        List<Move> begun = new ArrayList<>();
        for (int index = 0; index < copy.count(); index++) {
            Move move = new Move(
                    new Place(copy.source(), true, copy.sourceField() + index),
                    new Place(copy.target(), true, copy.targetField() + index),
                    new Write(thread, 0, new LinkedHashSet<>()));
            begin(move.to(), move.write());
            moves.computeIfAbsent(move.from(), key -> new ArrayList<>()).add(move);
            begun.add(move);
        }
        begun.forEach(this::read);
        return begun;
    }

    /** A bulk copy has returned, or else has been refused. */
    public void end(List<Move> begun, boolean made) {
        for (Move move : begun) {
            moves.computeIfPresent(move.from(), (key, same) -> same.remove(move) && same.isEmpty() ? null : same);
            if (made) {
                finish(move.write());
            } else {
                cancel(move.to(), move.write());
            }
        }
    }

    /** Gives a move all that its source may hold by now. */
    private void read(Move move) {
        firstVisible(move.from(), move.write().thread, write -> {
            for (Node pointer : new ArrayList<>(write.pointers)) {
                if (move.write().pointers.add(pointer)) {
                    spread(move.to(), move.write(), pointer);
                }
            }
            return null;
        });
    }

    /** A write may be of a pointer, so the other threads' copies may carry it on. */
    private void spread(Place place, Write write, @Nullable Node pointer) {
        Deque<Move> reached = new ArrayDeque<>(List.of(new Move(place, place, write)));
        for (Move last = reached.poll(); last != null; last = reached.poll()) {
            for (Move next : moves.getOrDefault(last.to(), List.of())) {
                if (last.write().racesWith(next.write().thread)
                        && next.write().pointers.add(pointer)) {
                    reached.add(next);
                }
            }
        }
    }

    /** The write that explains why a thread loaded this word; null if there is none. */
    public @Nullable Write explain(Place place, Object reader, long loaded) {
        return firstVisible(place, reader, write -> narrowed(place, write, loaded));
    }

    /** Offers each write that a thread may read, the latest first, until there is a result. It does not read its next. */
    private @Nullable Write firstVisible(Place place, @Nullable Object reader, Function<Write, @Nullable Write> test) {
        List<Write> history = histories.getOrDefault(place, List.of());
        boolean overwritten = false;
        for (int i = history.size() - 1; i >= 0; i--) {
            Write write = history.get(i);
            boolean own = !write.racesWith(reader);
            Write result = own && (overwritten || !write.done) ? null : test.apply(write);
            if (result != null) {
                return result;
            }
            overwritten |= own && write.done;
        }
        return overwritten ? null : test.apply(initial(place));
    }

    private static Write initial(Place place) {
        return place.isPointer()
                ? new Write(null, place.node().field(place.index()), 0)
                : new Write(null, null, place.node().data(place.index()));
    }

    /** A write, as one of just this word; null if it cannot be that. */
    private @Nullable Write narrowed(Place place, Write write, long word) {
        if (!place.isPointer()) {
            return write.data == word ? write : null;
        }
        for (Node pointer : write.pointers) {
            if (updates.matches(pointer, word)) {
                return write.pointers.size() == 1 ? write : new Write(write.thread, pointer, 0);
            }
        }
        return null;
    }

    /** Adopts every finished store, while no operation is taking effect. A copy that waits has read nothing yet. */
    public void adoptAll(Function<Node, String> describe) {
        adopt(node -> true, describe);
        List<Move> waiting = moves.values().stream().flatMap(List::stream).toList();
        waiting.forEach(move -> move.write().pointers.clear());
        waiting.forEach(this::read);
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
        long address = Header.dataAddress(node.address(), place.index() + (place.isPointer() ? node.dataWords() : 0));
        long word = heap.word(address);
        Set<@Nullable Object> threads = new HashSet<>();
        for (int i = history.size() - 1; i >= 0; i--) {
            Write write = history.get(i);
            Write last = write.done && threads.add(write.thread) ? narrowed(place, write, word) : null;
            if (last != null && place.isPointer()) {
                SwapCheck.check(updates, place, history, last.pointer(), describe);
                node.store(place.index(), last.pointer());
                return;
            } else if (last != null) {
                node.storeData(place.index(), word);
                return;
            }
        }
        if (!threads.isEmpty()) {
            throw Invariant.READS_SEE_WRITES.violated((place.isPointer() ? "field " : "data word ") + place.index()
                    + " of " + describe.apply(node) + " holds " + word + ", which is no thread's last store"
                    + heap.blame("that word", address));
        }
    }
}
