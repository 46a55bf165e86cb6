package org.gcref.models.explore;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.SettingsException;
import org.gcref.spec.machine.HaltedException;

/** One run: its threads, the one that has the turn, and the choices so far. */
final class Schedule {
    /** Sets of threads are bit masks. */
    static final int MAX_THREADS = Long.SIZE;

    /** Ends a run without a verdict. */
    static final class Cut extends RuntimeException {
        Cut() {
            super("the run was cut short", null, false, false);
        }
    }

    private final Chooser chooser;
    private final ThreadPool pool;
    private final MemoryModel memory;
    private final Location fences;
    private final List<Strand> strands = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Throwable> haltedBy = new AtomicReference<>();

    /** The steps at which the choice was not the usual one. */
    private final Map<Integer, Choice> deviations = new TreeMap<>();

    private Strand running = new Strand(0, "main", null);
    private int lastThread;
    private int steps;
    private int preemptions;
    private int staleReads;

    /** A run whose first thread is the calling one. */
    Schedule(Chooser chooser, ThreadPool pool, MemoryModel memory, Location fences) {
        this.chooser = chooser;
        this.pool = pool;
        this.memory = memory;
        this.fences = fences;
        strands.add(running);
    }

    /** The thread that has the turn. */
    Strand running() {
        throwIfHalted();
        return running;
    }

    List<Strand> strands() {
        return strands;
    }

    MemoryModel memory() {
        return memory;
    }

    Location fences() {
        return fences;
    }

    int steps() {
        return steps;
    }

    /** Whether an earlier run has done all that this one has so far. */
    boolean isRepeating() {
        return chooser.repeats(steps - 1);
    }

    int preemptions() {
        return preemptions;
    }

    int staleReads() {
        return staleReads;
    }

    Map<Integer, Choice> deviations() {
        return deviations;
    }

    /** The access that an enabled thread is about to make. */
    Access pending(int thread) {
        Access access = strands.get(thread).pending;
        if (access == null) {
            throw new IllegalStateException("thread " + thread + " has no access to make");
        }
        return access;
    }

    /** How many stores an enabled thread's access can choose from. */
    int ages(int thread) {
        return memory.choices(strands.get(thread), pending(thread));
    }

    long enabled() {
        long enabled = 0;
        for (int thread = 0; thread < strands.size(); thread++) {
            enabled |= strands.get(thread).isEnabled() ? 1L << thread : 0;
        }
        return enabled;
    }

    /** The thread that made the last step, if it is in this set, or else the first one in it. */
    int usual(long threads) {
        return (threads >> lastThread & 1) != 0 ? lastThread : Long.numberOfTrailingZeros(threads);
    }

    boolean preempts(int thread) {
        return thread != lastThread && strands.get(lastThread).isEnabled();
    }

    /** Waits until the calling thread's access is chosen. */
    Strand await(Access access) {
        Strand strand = running();
        strand.pending = access;
        if (passTurn(strand) != strand) {
            strand.turn.take();
        }
        throwIfHalted();
        strand.pending = null;
        strand.history = memory.digestAfter(strand, access, strand.age);
        return strand;
    }

    private Strand passTurn(Strand from) {
        Strand starter = from.starter;
        from.starter = null;
        Strand next = starter != null ? starter : choose();
        running = next;
        if (next != from) {
            next.turn.give();
        }
        return next;
    }

    private Strand choose() {
        long enabled = enabled();
        Choice choice = enabled == 0 ? null : chooser.choose(this);
        if (choice == null) {
            RuntimeException cause = enabled == 0 ? deadlock() : new Cut();
            halt(cause);
            throw new HaltedException(cause);
        }
        if (choice.thread() != usual(enabled) || choice.age() != 0) {
            deviations.put(steps, choice);
        }
        preemptions += preempts(choice.thread()) ? 1 : 0;
        staleReads += choice.age() > 0 ? 1 : 0;
        steps++;
        lastThread = choice.thread();
        Strand chosen = strands.get(choice.thread());
        chosen.age = choice.age();
        return chosen;
    }

    private InvariantViolation deadlock() {
        StringJoiner waits = new StringJoiner("; ", "deadlock: ", "");
        for (Strand strand : strands) {
            Access access = strand.pending;
            if (access != null) {
                Strand awaited = access.awaited();
                waits.add(strand.name + " waits for '" + (awaited != null ? awaited.name : access.location().array)
                        + "'");
            }
        }
        return Invariant.TERMINATES.violated(waits.toString());
    }

    /** Starts a thread and lets it run to its first synchronising access, so that starting is no step of its own. */
    Strand spawn(String name, Runnable body) {
        Strand parent = running();
        if (strands.size() == MAX_THREADS) {
            throw new SettingsException("the explorer can follow at most " + MAX_THREADS + " threads in one run");
        }
        Strand child = new Strand(strands.size(), name, parent);
        parent.clock = Clocks.tick(parent.clock, parent.id);
        strands.add(child);
        running = child;
        pool.start(() -> {
            try {
                body.run();
                throwIfHalted();
                child.ended = true;
                passTurn(child);
            } catch (RuntimeException | Error e) {
                halt(e);
            }
        });
        parent.turn.take();
        throwIfHalted();
        return child;
    }

    /** Lets every thread go at once, to unwind. Any thread may call this, and the first cause counts. */
    void halt(Throwable cause) {
        if (haltedBy.compareAndSet(null, cause)) {
            strands.forEach(strand -> strand.turn.give());
        }
    }

    @Nullable
    Throwable haltedBy() {
        return haltedBy.get();
    }

    void throwIfHalted() {
        Throwable cause = haltedBy.get();
        if (cause != null) {
            throw new HaltedException(cause);
        }
    }
}
