package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * One thread's waits and retry loops, in a run that forgets their failed attempts.
 *
 * <p>Note [Forgetting failed attempts]: an attempt that only reads, and fails, leaves the thread where it was. Taking its
 * reads out of the run gives another legal run, in which the thread came later and has learnt less. So the thread's digest
 * and all that the memory model knows of those reads are put back, and runs that differ only in how often they tried
 * reach one state. Most runs of a collector differ in nothing else.
 *
 * <p>The reads stay in each word's {@link AccessHistory}, since a later plain write races with them. The words that no
 * later attempt has read again therefore remain part of the state.
 */
final class Attempts {
    private final ExploredThread thread;
    private final MemoryModel memory;

    /** The steps and the words of the attempts under way, which may nest. */
    private final List<Read> reads = new ArrayList<>();

    private final List<Location> words = new ArrayList<>();

    /** The words that failed attempts have read. */
    private final List<Location> forgotten = new ArrayList<>();

    /** Their steps, until the search has heard of them. */
    private final List<Read> failed = new ArrayList<>();

    private int depth;

    /** Counts what cannot be forgotten: writes, fences and the like. */
    private int effects;

    private boolean waiting;
    private boolean repeating;

    /** A step and its number. */
    private record Read(Event event, int step) {}

    /** All that is put back. */
    @SuppressWarnings("ArrayRecordComponent") // Clocks are never changed, and starts are never compared.
    private record Start(
            int reads,
            int words,
            int effects,
            int[] clock,
            int[] acquirable,
            long history,
            Event.@Nullable Span span) {}

    Attempts(ExploredThread thread, MemoryModel memory) {
        this.thread = thread;
        this.memory = memory;
    }

    /** Repeats an attempt until it succeeds. */
    void retry(BooleanSupplier attempt) {
        depth++;
        for (Start start = start(); !attempt.getAsBoolean(); start = start()) {
            // One that has read nothing but the latest values will fail for ever, and must be seen to (TERMINATES).
            if (onlyRead(start) && !isUpToDate(start)) {
                forget(start);
            }
        }
        end();
    }

    /**
     * Waits for a condition with the same steps as {@link ExploringMachine#signal} takes in any other run.
     *
     * @param wakes the signal's word
     */
    void await(BooleanSupplier condition, ExploredWords wakes) {
        depth++;
        waiting = true;
        Start start = start();
        if (!condition.getAsBoolean()) {
            repeating = onlyRead(start) && isUpToDate(start);
            forgetTest(start, 1);
            Store seen = wakes.spin(0, Access.Mode.SIGNAL, 0);
            while (!holdsAfter(seen, condition, start)) {
                forgetTest(start, Digest.mix(seen.digest(), 2));
                seen = wakes.waitForStore(0, Access.Mode.SIGNAL, 0, seen);
            }
            forgetWakes(start);
        }
        waiting = false;
        end();
    }

    private boolean holdsAfter(Store wake, BooleanSupplier condition, Start start) {
        if (onlyRead(start)) {
            thread.history = Digest.mix(start.history(), Digest.mix(wake.digest(), 3));
        }
        boolean holds = condition.getAsBoolean();
        repeating = false;
        return holds;
    }

    private void forgetTest(Start start, long stage) {
        if (onlyRead(start)) {
            forget(start);
            thread.history = Digest.mix(thread.history, stage);
        }
    }

    /** Makes the test that has succeeded the first one: it reads the same stores, without having been woken. */
    private void forgetWakes(Start start) {
        if (!onlyRead(start)) {
            return;
        }
        for (Read read : putBack(start)) {
            Access access = read.event().access;
            if (access.mode() != Access.Mode.SIGNAL) {
                int age = access.location().ageOf(read.event().source);
                thread.history = memory.digestAfter(thread, access, age);
                reads.add(new Read(memory.perform(thread, access, age), read.step()));
                thread.tick();
            }
        }
    }

    private Start start() {
        return new Start(
                reads.size(), words.size(), effects, thread.clock, thread.acquirable, thread.history, thread.span());
    }

    private boolean onlyRead(Start start) {
        return effects == start.effects();
    }

    private boolean isUpToDate(Start start) {
        for (int index = start.reads(); index < reads.size(); index++) {
            Event event = reads.get(index).event();
            Access access = event.access;
            if (access.shown(event.source) != access.shown(access.location().store(0))) {
                return false;
            }
        }
        return true;
    }

    private void forget(Start start) {
        failed.addAll(putBack(start));
        while (words.size() > start.words()) {
            Location word = words.remove(words.size() - 1);
            if (!forgotten.contains(word)) {
                forgotten.add(word);
            }
        }
    }

    /** Undoes the steps since a start, and returns them. The thread's own time goes on. */
    private List<Read> putBack(Start start) {
        List<Read> since = reads.subList(start.reads(), reads.size());
        List<Read> undone = new ArrayList<>(since);
        since.clear();
        for (Read read : undone) {
            read.event().forgotten = true;
            read.event().source.forget(thread, Clocks.ordered(start.clock(), thread.id));
        }
        thread.clock = Clocks.at(start.clock(), thread.id, thread.time());
        thread.acquirable = start.acquirable();
        thread.history = start.history();
        thread.resumeSpan(start.span());
        return undone;
    }

    private void end() {
        if (--depth == 0) {
            thread.history += leftOver(null);
            reads.clear();
            words.clear();
            forgotten.clear();
        }
    }

    /** A digest of the words that only failed attempts have read, apart from one that is about to be read. */
    long leftOver(@Nullable Location next) {
        long digest = 0;
        for (int index = 0; index < forgotten.size(); index++) {
            Location word = forgotten.get(index);
            digest += word == next || words.contains(word) ? 0 : word.name();
        }
        return digest;
    }

    void stepped(Event event, int step) {
        if (depth > 0) {
            reads.add(new Read(event, step));
            if (event.access.mode() != Access.Mode.SIGNAL) {
                read(event.access.location());
            }
            effects += event.writes ? 1 : 0;
        }
    }

    void read(Location word) {
        if (depth > 0) {
            words.add(word);
        }
    }

    /** Notes something that cannot be forgotten. */
    void acted() {
        effects++;
    }

    boolean isUnderWay() {
        return depth > 0;
    }

    boolean isWaiting() {
        return waiting;
    }

    /**
     * Whether the thread is about to test again what it has just found false, with nothing changed. A preemption or a stale
     * read in that test leads nowhere that the same in the first, or blocking after it, does not.
     */
    boolean isRepeating() {
        return repeating;
    }

    /** Hands over the number of each step that has been forgotten since the last call. */
    void takeFailed(IntConsumer steps) {
        if (!failed.isEmpty()) {
            failed.forEach(read -> steps.accept(read.step()));
            failed.clear();
        }
    }
}
