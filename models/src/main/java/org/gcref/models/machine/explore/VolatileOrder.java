package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * RC11's condition on volatile accesses and full fences: that their partial order, psc, has no cycle.
 *
 * <p>An access of age 0 has no edge out of it, so it closes none. Another has edges back to the stores that it
 * overtakes, and a cycle then passes through it or through a fence before it. The earliest event of any cycle is the
 * target of some edge backwards, so only the events since the first overtaken store need be looked at.
 */
final class VolatileOrder {
    private static final int NEVER = Integer.MAX_VALUE;

    private final List<Event> events = new ArrayList<>();
    private final List<Event> fences = new ArrayList<>();
    private int firstOvertaken = NEVER;
    private int lastFence = -1;
    private int threads;

    /** Adds an event, with the number of the first store that it overtakes. */
    void add(Event event, int overtaken) {
        events.add(event);
        firstOvertaken = Math.min(firstOvertaken, overtaken);
        if (event.isFence()) {
            fences.add(event);
            lastFence = event.number;
        }
        threads = Math.max(threads, event.thread + 1);
    }

    /** Whether each fence that a thread knows of is ordered already before all that follows a store in its word's order. */
    boolean fencesPrecede(Store store, ExploredThread thread) {
        int[] before = store.event == null ? Clocks.NONE : store.event.clock;
        for (int index = fences.size() - 1; index >= 0; index--) {
            Event fence = fences.get(index);
            if (fence.time <= Clocks.visible(thread.clock, fence.thread)
                    && fence.time > Clocks.visible(before, fence.thread)
                    && !(fence.thread == thread.id && store.wasSeenAfter(thread, fence.time))) {
                return false;
            }
        }
        return true;
    }

    /** Whether such an event could be added. */
    boolean allows(Event next, int overtaken) {
        int first = Math.min(firstOvertaken, overtaken);
        if (!isOrdered(next) && lastFence < first) {
            return true;
        }
        threads = Math.max(threads, next.thread + 1);
        List<Event> window = new ArrayList<>(events.subList(first, events.size()));
        window.add(next);
        if (isOrdered(next) && isOnCycle(window, window.size() - 1)) {
            return false;
        }
        // Of each thread's fences before it, the last will do: the others lead to that one.
        long tried = 0;
        for (int index = lastFence - first; index >= 0; index--) {
            Event fence = window.get(index);
            if (fence.isFence()
                    && (tried >> fence.thread & 1) == 0
                    && fence.time <= Clocks.visible(next.clock, fence.thread)) {
                tried |= 1L << fence.thread;
                if (isOnCycle(window, index)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isOrdered(Event event) {
        return event.access.mode() == Access.Mode.VOLATILE;
    }

    private boolean isOnCycle(List<Event> window, int start) {
        BitSet reached = new BitSet();
        reached.set(start);
        while (true) {
            BitSet next = successors(window, reached);
            if (next.get(start)) {
                return true;
            }
            next.or(reached);
            if (next.equals(reached)) {
                return false;
            }
            reached = next;
        }
    }

    /** For each thread, the earliest of some of its times. */
    private final class Times {
        private final int[] earliest = new int[threads];

        Times() {
            Arrays.fill(earliest, NEVER);
        }

        void add(int thread, int time) {
            earliest[thread] = Math.min(earliest[thread], time);
        }

        /** Whether one of them is before an event, going by a clock that the event's thread had. */
        boolean precede(Event event, int[] clock) {
            for (int thread = 0; thread < earliest.length; thread++) {
                if (thread == event.thread
                        ? earliest[thread] < event.time
                        : earliest[thread] <= Clocks.visible(clock, thread)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** The accesses to one word that edges start from: their times, and the first in coherence order. */
    private final class Sources {
        private final Times times = new Times();
        private int first = NEVER;
        private int firstAfterFence = NEVER;
    }

    /** One step of psc from a set of events. The comments give the terms of the paper's definition. */
    private BitSet successors(List<Event> window, BitSet from) {
        Times fences = new Times();
        Times starts = new Times();
        Times elsewhere = new Times();
        Times beforeFences = new Times();
        Map<Location, Sources> byWord = new HashMap<>();
        BitSet next = new BitSet();
        // All that happens before an event comes before it here, so one pass finds [SC] | [F];hb?
        for (int index = from.nextSetBit(0); index < window.size(); index++) {
            Event event = window.get(index);
            boolean afterFence = !event.forgotten && fences.precede(event, event.clock);
            next.set(index, event.isFence() && afterFence);
            if (from.get(index) || afterFence) {
                starts.add(event.thread, event.time);
                beforeFences.add(event.thread, event.time + 1);
                elsewhere.add(event.thread, event.span.end);
                if (!event.isFence()) {
                    Sources word = byWord.computeIfAbsent(event.access.location(), absent -> new Sources());
                    word.times.add(event.thread, event.time);
                    word.first = Math.min(word.first, event.coherence());
                    word.firstAfterFence =
                            afterFence ? Math.min(word.firstAfterFence, event.coherence()) : word.firstAfterFence;
                } else if (from.get(index)) {
                    fences.add(event.thread, event.time);
                }
            }
        }
        for (int index = 0; index < window.size(); index++) {
            Event event = window.get(index);
            Sources word = byWord.get(event.access.location());
            if (event.forgotten) {
                continue;
            }
            // sb | sb(other word);hb;sb(other word) | hb(same word) | mo | rb
            boolean scb = starts.earliest[event.thread] < event.time
                    || elsewhere.precede(event, event.span.before)
                    || (word != null
                            && (word.times.precede(event, event.clock)
                                    || (event.writes && word.first < event.coherence())));
            // [SC] | hb?;[F], and for fences also hb;eco;hb
            if ((scb && isOrdered(event)) || (event.isFence() && beforeFences.precede(event, event.clock))) {
                next.set(index);
            }
            if (scb || (word != null && word.firstAfterFence < event.coherence())) {
                beforeFences.add(event.thread, event.time);
            }
        }
        return next;
    }
}
