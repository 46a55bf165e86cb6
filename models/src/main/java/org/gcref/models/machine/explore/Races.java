package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Finds the {@linkplain ExploredThread#position positions} of one run before which a preemption may matter. Every step of a
 * wait or of a failed attempt is one, since what races with it may lie in a run that has forgotten it.
 */
final class Races {
    private final List<Step> steps = new ArrayList<>();

    /** The steps that a later one need not be compared with. */
    private final BitSet known = new BitSet();

    /** A step that has been made, with its thread's time, and the step before it on the same word. */
    private record Step(int thread, long position, int time, boolean writes, int previous) {}

    /** Notes that a step was part of an attempt which has failed, and returns its position. */
    long failed(int step) {
        known.set(step);
        return steps.get(step).position();
    }

    /** Notes the step that is about to be made. */
    void add(Schedule run, Choice choice) {
        known.set(steps.size(), run.threads().get(choice.thread()).isWaiting());
        steps.add(step(run, choice));
        run.pending(choice.thread()).location().lastStep = steps.size() - 1;
    }

    private static Step step(Schedule run, Choice choice) {
        ExploredThread thread = run.threads().get(choice.thread());
        Access access = run.pending(thread.id);
        return new Step(
                thread.id, thread.position(), thread.time(), access.writes(choice.age()), access.location().lastStep);
    }

    /** Finds each other thread's last access that conflicts with a choice's, unless it happens before it. */
    void find(Schedule run, Choice choice, LongConsumer racing) {
        ExploredThread thread = run.threads().get(choice.thread());
        Access access = run.pending(thread.id);
        Step step = step(run, choice);
        if (thread.isWaiting()) {
            racing.accept(step.position());
        }
        ExploredThread joined = access.awaited();
        // Until a thread has made its last step, leaving one that joins it is no preemption.
        for (int earlier = steps.size() - 1; joined != null && earlier >= 0; earlier--) {
            if (steps.get(earlier).thread() == joined.id) {
                racing.accept(steps.get(earlier).position());
                return;
            }
        }
        long done = 1L << thread.id;
        for (int number = access.touchesMemory() ? step.previous() : -1;
                number >= 0;
                number = steps.get(number).previous()) {
            Step earlier = steps.get(number);
            int other = earlier.thread();
            if (known.get(number)) {
                continue;
            }
            if (other == thread.id && earlier.writes() == step.writes()) {
                // That access has found all that this one would.
                return;
            }
            if ((done >> other & 1) == 0 && access.conflicts(earlier.writes(), step.writes())) {
                done |= 1L << other;
                if (earlier.time() > Clocks.ordered(thread.clock, other)) {
                    racing.accept(earlier.position());
                }
            }
        }
    }
}
