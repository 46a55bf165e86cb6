package org.gcref.concurrent.runtime.roots;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** A heap's spark pools. A mutator gets one with its first spark, and the pool outlives it until it is empty. */
public final class SparkPools {
    private final Machine machine;
    private final SpinLock lock;
    private final Cell<List<Entry>> pools;

    /** Whether there has been a pool. A heap without sparks makes no synchronising access for them. */
    private final Words used;

    /** A pool, and the slots of its owner, by which it is known. */
    private record Entry(SparkPool pool, Optional<Words> owner) {}

    SparkPools(Machine machine) {
        this.machine = machine;
        lock = new SpinLock(machine, "sparks.lock");
        pools = machine.cell("spark pools", List.of());
        used = machine.words("sparks.used", 1);
    }

    /** The pool of the mutator with these slots. */
    public SparkPool poolOf(Words owner) {
        return find(owner).orElseGet(() -> {
            SparkPool pool = new SparkPool(machine);
            change(list -> list.add(new Entry(pool, Optional.of(owner))));
            return pool;
        });
    }

    private Optional<SparkPool> find(Words owner) {
        for (Entry entry : pools.get()) {
            if (entry.owner().filter(owner::equals).isPresent()) {
                return Optional.of(entry.pool());
            }
        }
        return Optional.empty();
    }

    private void change(Consumer<List<Entry>> edit) {
        lock.lock();
        used.set(0, 1);
        List<Entry> changed = new ArrayList<>(pools.get());
        edit.accept(changed);
        pools.set(List.copyOf(changed));
        lock.unlock();
    }

    /** A mutator's own newest spark, or else the oldest of the first pool that has one; null if none was found. */
    public @Address int take(Words taker) {
        Optional<SparkPool> own = find(taker);
        @Address int spark = own.isPresent() ? own.get().pop() : Addresses.NULL;
        for (Iterator<Entry> others = pools.get().iterator(); spark == Addresses.NULL && others.hasNext(); ) {
            Entry other = others.next();
            spark = other.pool().steal();
            if (spark == Addresses.NULL && other.owner().isEmpty()) {
                change(list -> list.remove(other));
            }
        }
        return spark;
    }

    /** A mutator that has made sparks is detaching. */
    public void abandon(Words owner) {
        SparkPool pool = poolOf(owner);
        boolean empty = pool.isEmpty();
        change(list -> {
            list.replaceAll(entry -> entry.pool() == pool ? new Entry(pool, Optional.empty()) : entry);
            list.removeIf(entry -> entry.pool() == pool && empty);
        });
    }

    /** The pools as root slots. The world must be stopped. */
    List<Words> roots() {
        if (used.get(0) == 0) {
            return List.of();
        }
        change(list ->
                list.removeIf(entry -> entry.owner().isEmpty() && entry.pool().isEmpty()));
        return pools.get().stream().map(entry -> entry.pool().roots()).toList();
    }

    LongStream snapshot() {
        return pools.get().stream().flatMapToLong(entry -> entry.pool().snapshot());
    }

    public long[] peek() {
        return pools.peek().isEmpty()
                ? new long[0]
                : pools.peek().stream()
                        .flatMapToLong(entry -> entry.pool().peek())
                        .toArray();
    }
}
