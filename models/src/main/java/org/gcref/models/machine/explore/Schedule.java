package org.gcref.models.machine.explore;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Scheduler;
import org.gcref.spec.SettingsException;
import org.gcref.spec.machine.HaltedException;

/** One run: its threads, and the choices so far. */
final class Schedule {
    /** Sets of threads are bit masks. */
    static final int MAX_THREADS = Long.SIZE;

    static final int RECENT_AGES = 12;

    /** Only age 0. */
    static final int[] FRESH = {0};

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
    private final @Nullable Trace trace;
    private final Scheduler<ExploredThread> scheduler = new Scheduler<>(new ExploredThread(0, "main", null));
    private final List<ExploredThread> threads = scheduler.threads();

    /** The steps at which the choice was not the usual one. */
    private final Map<Integer, Choice> deviations = new TreeMap<>();

    private int lastThread;
    private int steps;
    private int preemptions;
    private int staleReads;
    private int staleValues;
    private boolean mainHasEnded;
    private boolean whole;

    /** What the threads add to the {@link #state}, and the step before which that was worked out. */
    private long sum;

    private int summedAt = -1;

    /** A run whose first thread is the calling one. */
    Schedule(Chooser chooser, ThreadPool pool, MemoryModel memory, Location fences, @Nullable Trace trace) {
        this.trace = trace;
        this.chooser = chooser;
        this.pool = pool;
        this.memory = memory;
        this.fences = fences;
    }

    /** The thread that has the turn. */
    ExploredThread running() {
        return scheduler.running();
    }

    List<ExploredThread> threads() {
        return threads;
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

    /** The stale reads that a report counts: those that a thread could tell. */
    int staleValues() {
        return staleValues;
    }

    Map<Integer, Choice> deviations() {
        return deviations;
    }

    /** The access that an enabled thread is about to make. */
    Access pending(int thread) {
        Access access = threads.get(thread).pending;
        if (access == null) {
            throw new IllegalStateException("thread " + thread + " has no access to make");
        }
        return access;
    }

    /** How many ages coherence leaves an enabled thread's access. */
    int ages(int thread) {
        return memory.ages(threads.get(thread), pending(thread));
    }

    /** Whether the memory model allows its access an age. */
    boolean allows(int thread, int age) {
        return age < ages(thread) && memory.allows(threads.get(thread), pending(thread), age);
    }

    /** The ages that are worth trying, in rising order. */
    int[] choices(int thread) {
        return choices(thread, Integer.MAX_VALUE);
    }

    /** The same among the lowest few, to draw one from. Trying an age may cost a pass over the whole run. */
    int[] recentChoices(int thread) {
        return choices(thread, RECENT_AGES);
    }

    private int[] choices(int thread, int most) {
        int ages = Math.min(most, ages(thread));
        if (ages == 1) {
            return FRESH;
        }
        int[] allowed = new int[ages];
        int count = 0;
        for (int age = 0; age < ages; age++) {
            if (MemoryModel.matters(pending(thread), age) && memory.allows(threads.get(thread), pending(thread), age)) {
                allowed[count++] = age;
            }
        }
        return Arrays.copyOf(allowed, count);
    }

    /** The same, but of the stores that the thread cannot tell apart only the one that leaves the most possible. */
    int[] distinctChoices(int thread) {
        ExploredThread choosing = threads.get(thread);
        if (choosing.choicesAt != steps) {
            choosing.choicesAt = steps;
            choosing.choices = findDistinctChoices(thread);
        }
        return choosing.choices;
    }

    private int[] findDistinctChoices(int thread) {
        int[] ages = choices(thread);
        Access access = pending(thread);
        if (ages.length == 1 || !access.isOpaqueLoad()) {
            return ages;
        }
        int count = 0;
        for (int age : ages) {
            Store store = access.location().store(age);
            int same = 0;
            while (same < count && access.shown(access.location().store(ages[same])) != access.shown(store)) {
                same++;
            }
            ages[same < count && memory.isWeaker(threads.get(thread), store) ? same : count++] = age;
        }
        return Arrays.copyOf(ages, count);
    }

    /** The first of those, which has the latest value. */
    int freshAge(int thread) {
        return pending(thread).isOpaqueLoad() ? distinctChoices(thread)[0] : 0;
    }

    /** A digest of what every thread has read, and of which can go on for free. */
    long state() {
        return stateAt(threads.get(lastThread).isEnabled() ? lastThread : -1);
    }

    /** The same, once a thread has been given the turn. */
    long stateAt(int thread) {
        return Digest.mix(sumOfThreads(), thread);
    }

    /** The same, just after a choice. */
    long stateAfter(Choice choice) {
        ExploredThread thread = threads.get(choice.thread());
        long history = memory.digestAfter(thread, pending(thread.id), choice.age());
        return Digest.mix(sumOfThreads() - thread.state(thread.history) + thread.state(history), thread.id);
    }

    private long sumOfThreads() {
        if (summedAt != steps) {
            summedAt = steps;
            sum = 0;
            for (int thread = 0; thread < threads.size(); thread++) {
                sum += threads.get(thread).state(threads.get(thread).history);
            }
        }
        return sum;
    }

    /** The enabled threads that have not {@linkplain ExploredThread#hasWaited waited}. */
    long enabledWithoutWaiting() {
        long ready = enabled();
        for (ExploredThread thread : threads) {
            ready &= thread.hasWaited() ? ~(1L << thread.id) : -1L;
        }
        return ready;
    }

    int lastThread() {
        return lastThread;
    }

    Scheduler<?> scheduler() {
        return scheduler;
    }

    /** The first thread has nothing more to do. The others run until each has ended or is blocked. */
    void finish() {
        mainHasEnded = true;
        scheduler.switchTo(successor(running()));
        whole = true;
    }

    /** Whether it has run to its end. */
    boolean isWhole() {
        return whole;
    }

    boolean forgetsFailedAttempts() {
        return chooser.forgetsFailedAttempts();
    }

    long enabled() {
        long enabled = 0;
        for (int thread = 0; thread < threads.size(); thread++) {
            enabled |= threads.get(thread).isEnabled() ? 1L << thread : 0;
        }
        return enabled;
    }

    /** The thread that made the last step, if it is in this set, or else the first one in it. */
    int usual(long threads) {
        return (threads >> lastThread & 1) != 0 ? lastThread : Long.numberOfTrailingZeros(threads);
    }

    boolean preempts(int thread) {
        return thread != lastThread && threads.get(lastThread).isEnabled();
    }

    /** Waits until the calling thread's access is chosen. */
    ExploredThread await(Access access) {
        ExploredThread thread = running();
        thread.pending = access;
        int before = preemptions;
        ExploredThread next = successor(thread);
        if (trace != null && preemptions > before) {
            trace.preempted(thread);
        }
        scheduler.switchTo(next);
        thread.pending = null;
        thread.steps++;
        thread.history = memory.digestAfter(thread, access, thread.age);
        return thread;
    }

    private ExploredThread successor(ExploredThread from) {
        ExploredThread starter = from.starter;
        from.starter = null;
        return starter != null ? starter : choose();
    }

    private ExploredThread choose() {
        long enabled = enabled();
        if (enabled == 0 && mainHasEnded) {
            return threads.get(0);
        }
        if (enabled == 0) {
            throw scheduler.deadlock();
        }
        Choice choice = chooser.choose(this);
        if (choice == null) {
            RuntimeException cause = new Cut();
            halt(cause);
            throw new HaltedException(cause);
        }
        if (choice.thread() != usual(enabled) || choice.age() != 0) {
            deviations.put(steps, choice);
        }
        preemptions += preempts(choice.thread()) ? 1 : 0;
        staleReads += choice.age() > 0 ? 1 : 0;
        staleValues += pending(choice.thread()).isStale(choice.age()) ? 1 : 0;
        steps++;
        lastThread = choice.thread();
        ExploredThread chosen = threads.get(choice.thread());
        chosen.age = choice.age();
        return chosen;
    }

    /** Starts a thread and lets it run to its first synchronising access, so that starting is no step of its own. */
    ExploredThread spawn(String name, Runnable body) {
        ExploredThread parent = running();
        if (threads.size() == MAX_THREADS) {
            throw new SettingsException("the explorer can follow at most " + MAX_THREADS + " threads in one run");
        }
        ExploredThread child = new ExploredThread(threads.size(), name, parent);
        parent.endSpan();
        parent.tick();
        parent.acted();
        pool.start(scheduler.add(child, body, () -> successor(child)));
        scheduler.switchTo(child);
        return child;
    }

    void halt(Throwable cause) {
        scheduler.halt(cause);
    }

    @Nullable
    Throwable haltedBy() {
        return scheduler.haltedBy();
    }
}
