package org.gcref.models.machine;

import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.machine.HaltedException;
import org.gcref.spec.machine.Task;

/**
 * Lets one thread run at a time, and chooses the next from a seed, so that a run with threads can be repeated exactly.
 * The batons that pass the turn also order every access to the fields here.
 */
final class Scheduler {
    private final SplittableRandom random;
    private final int switchOneIn;
    private final List<Strand> strands = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Throwable> haltedBy = new AtomicReference<>();
    private Strand current = new Strand("main");

    /** A scheduler whose first thread is the calling one. */
    Scheduler(long seed) {
        random = new SplittableRandom(seed);
        // Some races need many switches close together, and others need one thread to get far ahead.
        switchOneIn = 2 << random.nextInt(6);
        strands.add(current);
    }

    /** One thread under the scheduler. */
    static final class Strand {
        private final String name;
        private final Baton turn = new Baton();
        private @Nullable Object awaited;
        private boolean ended;

        private Strand(String name) {
            this.name = name;
        }

        @Override
        public String toString() {
            return name;
        }
    }

    Strand current() {
        return current;
    }

    /** A point at which another thread may get the turn. */
    void maybeSwitch() {
        if (strands.size() > 1 && random.nextInt(switchOneIn) == 0) {
            passTurn();
        }
    }

    /** Blocks the calling thread until {@code event} is {@linkplain #wake woken}. */
    void block(Object event) {
        current.awaited = event;
        passTurn();
    }

    void wake(Object event) {
        for (Strand strand : strands) {
            if (event.equals(strand.awaited)) {
                strand.awaited = null;
            }
        }
    }

    Task spawn(String name, Runnable body) {
        Strand strand = new Strand(name);
        strands.add(strand);
        Future<?> life = SpareThreads.start(() -> run(strand, body));
        return () -> join(strand, life);
    }

    private void run(Strand strand, Runnable body) {
        try {
            awaitTurn(strand);
            body.run();
            throwIfHalted();
            strand.ended = true;
            strands.remove(strand);
            wake(strand);
            current = pick();
            current.turn.give();
        } catch (Throwable cause) {
            halt(cause);
        }
    }

    private void join(Strand strand, Future<?> life) {
        try {
            throwIfHalted();
            while (!strand.ended) {
                block(strand);
            }
        } finally {
            try {
                life.get();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                halt(e);
            } catch (ExecutionException e) {
                halt(e);
            }
        }
    }

    private void passTurn() {
        Strand caller = current;
        Strand next = pick();
        if (next != caller) {
            current = next;
            next.turn.give();
            awaitTurn(caller);
        }
    }

    private Strand pick() {
        int runnable = 0;
        for (Strand strand : strands) {
            runnable += strand.awaited == null ? 1 : 0;
        }
        if (runnable == 0) {
            StringJoiner waits = new StringJoiner("; ", "deadlock: ", "");
            strands.forEach(strand -> waits.add(strand + " waits for '" + strand.awaited + "'"));
            InvariantViolation deadlock = Invariant.TERMINATES.violated(waits.toString());
            halt(deadlock);
            throw deadlock;
        }
        int index = -1;
        for (int skip = random.nextInt(runnable); skip >= 0; ) {
            skip -= strands.get(++index).awaited == null ? 1 : 0;
        }
        return strands.get(index);
    }

    private void awaitTurn(Strand strand) {
        throwIfHalted();
        strand.turn.take();
        throwIfHalted();
    }

    /** Lets every thread go at once, to unwind. Any thread may call this. */
    void halt(Throwable cause) {
        haltedBy.compareAndSet(null, cause);
        strands.forEach(strand -> strand.turn.give());
    }

    void throwIfHalted() {
        Throwable cause = haltedBy.get();
        if (cause != null) {
            throw new HaltedException(cause);
        }
    }
}
