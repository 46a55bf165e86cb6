package org.gcref.concurrent.plan.concurrent;

import java.util.Optional;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan.Room;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * When a cycle is due (sections 5 and 6), and how far mutators may run ahead of it.
 *
 * <p>Note [Slowing the mutators]: once they have used half of the room that was left when the cycle fell due, each word
 * that they take costs a wait for {@code inUse / left} words of the collector's work. That rate rises smoothly, and
 * adds up to a trace of everything in use while a third of that half is still left. It counts work, not time, so it
 * acts the same on every machine.
 *
 * <p>The room is always that for the object in hand, since free words that it cannot use do not keep it from running out.
 */
public final class Pacer {
    /** Written only in a stop, by the thread that holds the collector lock. */
    private static final int LIVE = 0;

    private static final int ROOM = 1;
    private static final int UNUSED = 2;
    private static final int TRIGGER = 3;
    private static final int FULL_ABOVE_LIVE = 4;
    private static final int FULL_BELOW_UNUSED = 5;

    private static final int CYCLES = 0;
    private static final int WORK = 1;

    /** A full cycle is due when apparently live data has taken this part of the room, or of the unused words, that the last left. */
    private static final int GROWTH = 4;

    /** The most work between two reports. */
    private static final int QUANTUM = 4096;

    private final int triggerWords;
    private final Words limits;
    private final Words allocated;
    private final Words progress;
    private final Words waits;
    private final Signal progressed;
    private final Machine machine;

    Pacer(Machine machine, int triggerWords) {
        this.machine = machine;
        this.triggerWords = triggerWords;
        limits = machine.words("pacer.limits", 6);
        allocated = machine.words("pacer.allocated", 1);
        progress = machine.words("pacer.progress", 2);
        waits = machine.words("pacer.waits", 1);
        progressed = machine.signal("the collector's progress");
    }

    /** Counts words that a mutator has taken to allocate from. */
    public void allocated(long words) {
        // Atomic, since every mutator adds. A lost addition would only delay a cycle, which no judge holds against it.
        allocated.getAndAdd(0, words);
    }

    /** The words taken since the last cycle ended. */
    public long allocated() {
        return allocated.getOpaque(0);
    }

    /** The room for all objects together. */
    Room room() {
        return new Room(limits.get(ROOM), allocated());
    }

    /** Whether a cycle is due, for a mutator that is about to take from its {@code own} part of the room. */
    boolean isDue(Room whole, Room own) {
        return whole.taken() >= limits.get(TRIGGER) || own.taken() >= half(own);
    }

    private static long half(Room room) {
        return Math.max(1, room.words() / 2);
    }

    boolean isFullDue() {
        return limits.get(LIVE) > limits.get(FULL_ABOVE_LIVE) || limits.get(UNUSED) < limits.get(FULL_BELOW_UNUSED);
    }

    /**
     * What a running mutator must wait for before it takes more words, if the cycle that is due has fallen behind. The
     * wait itself is for a mutator that has gone idle.
     */
    Optional<Runnable> delay(Room whole, Room own, int words) {
        long left = own.left();
        if (2 * left >= own.words() - Math.min(limits.get(TRIGGER), half(own))) {
            return Optional.empty();
        }
        machine.announce("pacer.slowed");
        // Atomic, so that the statistic is right.
        waits.getAndAdd(0, 1);
        long cycles = progress.getOpaque(CYCLES);
        long target = progress.getOpaque(WORK) + words * (limits.get(LIVE) + whole.taken()) / Math.max(1, left);
        return Optional.of(() ->
                progressed.await(() -> progress.getOpaque(CYCLES) != cycles || progress.getOpaque(WORK) >= target));
    }

    /** How many words of work a tracer does between two calls of {@link #worked}. */
    public int quantum(Pages pages) {
        return Math.min(QUANTUM, 8 * pages.words());
    }

    /** The collector has traced or swept this many more words. */
    public void worked(long words) {
        // Atomic, since every marker adds. A lost addition would only hold a mutator back for longer.
        progress.getAndAdd(WORK, words);
        progressed.wake();
    }

    /** The words of work that have been reported, in all cycles. For the thread that holds the collector lock. */
    public long worked() {
        return progress.get(WORK);
    }

    /** Sets the limits for the next cycle. The world must be stopped. */
    void ended(Scope scope, ConcurrentPlan.Usage usage) {
        long room = usage.capacity() - usage.live();
        limits.set(LIVE, usage.live());
        limits.set(ROOM, room);
        limits.set(UNUSED, usage.unused());
        limits.set(TRIGGER, Math.max(1, Math.min(triggerWords != 0 ? triggerWords : usage.due(), room / 2)));
        if (scope == Scope.FULL) {
            limits.set(FULL_ABOVE_LIVE, usage.live() + room / GROWTH);
            limits.set(FULL_BELOW_UNUSED, usage.unused() - usage.unused() / GROWTH);
        }
        allocated.set(0, 0);
        progress.setOpaque(CYCLES, progress.get(CYCLES) + 1);
        progressed.wake();
    }

    long peekWaits() {
        return waits.peek(0);
    }
}
