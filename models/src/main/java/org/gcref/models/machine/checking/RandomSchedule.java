package org.gcref.models.machine.checking;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.ModelThread;
import org.gcref.models.machine.Scheduler;
import org.gcref.models.machine.SpareThreads;
import org.gcref.spec.machine.Task;

/** Picks the next thread from a seed, so that a run with threads can be repeated exactly. */
final class RandomSchedule {
    final Scheduler<Sleeper> scheduler = new Scheduler<>(new Sleeper("main"));

    private final SplittableRandom random;
    private final int switchOneIn;

    RandomSchedule(long seed) {
        random = new SplittableRandom(seed);
        // Some races need many switches close together, and others need one thread to get far ahead.
        switchOneIn = 2 << random.nextInt(6);
    }

    /** A thread that may be waiting for an event. */
    static final class Sleeper extends ModelThread {
        private @Nullable Object awaited;

        Sleeper(String name) {
            super(name);
        }

        @Override
        protected Optional<String> waitsFor() {
            return Optional.ofNullable(awaited)
                    .map(event -> event instanceof Sleeper joined ? joined.name : event.toString());
        }
    }

    /** A point at which another thread may get the turn. */
    void maybeSwitch() {
        if (scheduler.threads().size() > 1 && random.nextInt(switchOneIn) == 0) {
            scheduler.switchTo(pick());
        }
    }

    /** Blocks the calling thread until {@code event} is {@linkplain #wake woken}. */
    void block(Object event) {
        scheduler.running().awaited = event;
        scheduler.switchTo(pick());
    }

    void wake(Object event) {
        for (Sleeper thread : scheduler.threads()) {
            thread.awaited = event.equals(thread.awaited) ? null : thread.awaited;
        }
    }

    Task spawn(String name, Runnable body) {
        Sleeper thread = new Sleeper(name);
        Future<?> life = SpareThreads.start(scheduler.add(thread, body, () -> {
            scheduler.threads().remove(thread);
            wake(thread);
            return pick();
        }));
        return () -> join(thread, life);
    }

    private void join(Sleeper thread, Future<?> life) {
        try {
            scheduler.throwIfHalted();
            while (!thread.hasEnded()) {
                block(thread);
            }
        } finally {
            try {
                life.get();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                scheduler.halt(e);
            } catch (ExecutionException e) {
                scheduler.halt(e);
            }
        }
    }

    private Sleeper pick() {
        List<Sleeper> threads = scheduler.threads();
        int runnable = 0;
        for (Sleeper thread : threads) {
            runnable += thread.awaited == null ? 1 : 0;
        }
        if (runnable == 0) {
            throw scheduler.deadlock();
        }
        int index = -1;
        for (int skip = random.nextInt(runnable); skip >= 0; ) {
            skip -= threads.get(++index).awaited == null ? 1 : 0;
        }
        return threads.get(index);
    }
}
