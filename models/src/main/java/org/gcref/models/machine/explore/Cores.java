package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.NonNull;

/** The calling thread and some others, each with a pool for the threads of its runs. */
final class Cores implements AutoCloseable {
    /** Enough that waiting for the last costs little, and few enough that they seldom do the same work. */
    private static final int RUNS_EACH = 64;

    final ThreadPool own = new ThreadPool();
    private final List<Executor> others;
    private final List<ThreadPool> pools;

    Cores(List<Executor> others) {
        this.others = others;
        pools = others.stream().map(other -> new ThreadPool()).toList();
    }

    /** How many runs are worth making at once. */
    int batch() {
        return others.isEmpty() ? 1 : RUNS_EACH * (1 + others.size());
    }

    /** Does some work for every item, and waits for them all. */
    <T extends @NonNull Object> void runAll(List<T> items, BiConsumer<T, ThreadPool> work) {
        Queue<T> left = new ConcurrentLinkedQueue<>(items);
        Consumer<ThreadPool> drain = pool -> {
            for (T item = left.poll(); item != null; item = left.poll()) {
                work.accept(item, pool);
            }
        };
        List<CompletableFuture<Void>> helping = new ArrayList<>();
        for (int index = 0; index < Math.min(others.size(), items.size() - 1); index++) {
            ThreadPool pool = pools.get(index);
            helping.add(CompletableFuture.runAsync(() -> drain.accept(pool), others.get(index)));
        }
        drain.accept(own);
        helping.forEach(CompletableFuture::join);
    }

    @Override
    public void close() {
        own.close();
        pools.forEach(ThreadPool::close);
    }
}
