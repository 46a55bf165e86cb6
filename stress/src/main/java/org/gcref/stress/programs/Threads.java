package org.gcref.stress.programs;

import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.ToLongBiFunction;
import java.util.stream.Stream;
import org.gcref.spec.Mutator;

/** Runs a parallel program's threads, each on a mutator of its own. */
final class Threads {
    private Threads() {}

    /** Idle mutators with copies of this one's slots. */
    static List<Mutator> fork(Mutator main, int threads) {
        return Stream.generate(main::fork).limit(threads).toList();
    }

    /** Gives each worker its number, and adds up their results. If one fails, the others are interrupted. */
    static long sum(Mutator main, List<Mutator> workers, ToLongBiFunction<Mutator, Integer> work) {
        ExecutorService pool = Executors.newFixedThreadPool(workers.size());
        CompletionService<Long> results = new ExecutorCompletionService<>(pool);
        main.idle();
        try {
            for (int index = 0; index < workers.size(); index++) {
                int number = index;
                Future<Long> unused = results.submit(() -> {
                    try (Mutator worker = workers.get(number)) {
                        worker.resume();
                        return work.applyAsLong(worker, number);
                    }
                });
            }
            long sum = 0;
            for (int left = workers.size(); left > 0; left--) {
                sum += results.take().get();
            }
            main.resume();
            return sum;
        } catch (ExecutionException e) {
            throw new IllegalStateException("a thread of the program failed", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the program was interrupted", e);
        } finally {
            pool.shutdownNow();
        }
    }
}
