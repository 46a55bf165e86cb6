package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Every schedule, with a bound on stale reads or none allowed, by dynamic partial-order reduction: source sets and
 * sleep sets, after Abdulla, Aronis, Jonsson and Sagonas. It runs one schedule for each order of the conflicting
 * accesses, and tries another thread at a step only where a run has shown a race that starts there.
 */
final class ReducedSearch implements Chooser.Series {
    private final int maxStaleReads;
    private final List<Step> path = new ArrayList<>();

    /** The first step at which this run differs from the last. Races that end before it have been dealt with. */
    private int divergence;

    private boolean bounded;

    private static final class Step {
        private int thread;

        /** The ages to try, and which of them is being tried. */
        private int[] ages = Schedule.FRESH;

        private int age;

        /** Threads to try here, those tried, and those whose next access an earlier run has covered. */
        private long wanted;

        private long tried;
        private long asleep;

        /** Those that are still asleep after this step. */
        private long asleepAfter;

        private int[] dependencies = Clocks.NONE;
    }

    ReducedSearch(int maxStaleReads) {
        this.maxStaleReads = maxStaleReads;
    }

    @Override
    public @Nullable Choice choose(Schedule run) {
        int number = run.steps();
        if (number == path.size()) {
            Step fresh = new Step();
            fresh.asleep = number == 0 ? 0 : path.get(number - 1).asleepAfter;
            long awake = run.enabledWithoutWaiting() & ~fresh.asleep;
            if (awake == 0) {
                return null;
            }
            fresh.thread = run.usual(awake);
            fresh.wanted = 1L << fresh.thread;
            path.add(fresh);
        }
        Step step = path.get(number);
        Access access = run.pending(step.thread);
        if (number >= divergence) {
            int[] ages = run.choices(step.thread);
            step.ages = run.staleReads() < maxStaleReads ? ages : Schedule.FRESH;
            bounded |= step.ages.length < ages.length;
            step.asleepAfter = stillAsleep(run, step.asleep | step.tried, access);
        }
        record(run, number, access);
        return new Choice(step.thread, step.ages[step.age]);
    }

    /** Where loads may be stale, a CAS may succeed on an older value. */
    private boolean writes(Access access) {
        return access.writes(0) || (maxStaleReads > 0 && access.type() == Access.Type.CAS);
    }

    private long stillAsleep(Schedule run, long asleep, Access access) {
        long still = asleep;
        for (long rest = asleep; rest != 0; rest &= rest - 1) {
            Access other = run.pending(Long.numberOfTrailingZeros(rest));
            if (other.location() == access.location() && access.conflicts(writes(access), writes(other))) {
                still &= ~Long.lowestOneBit(rest);
            }
        }
        return still;
    }

    /** Works out which steps this one depends on, and plans to reverse each race with one of them. */
    private void record(Schedule run, int number, Access access) {
        Step step = path.get(number);
        ExploredThread thread = run.threads().get(step.thread);
        ExploredThread awaited = access.awaited();
        List<Integer> conflicts = new ArrayList<>();
        if (access.mode() == Access.Mode.SIGNAL) {
            // Wakes conflict with waits, and neither with its own kind.
            Location.Steps signal = access.location().steps();
            conflicts.addAll(writes(access) ? signal.reads : signal.wakes);
            (writes(access) ? signal.wakes : signal.reads).add(number);
        } else if (access.touchesMemory()) {
            touch(access.location().steps(), writes(access), number, conflicts);
        }

        int[] dependencies = Clocks.join(thread.dependencies, awaited == null ? Clocks.NONE : awaited.dependencies);
        List<Integer> races = new ArrayList<>();
        conflicts.sort(Comparator.reverseOrder());
        for (int earlier : conflicts) {
            if (Clocks.get(dependencies, path.get(earlier).thread) <= earlier) {
                races.add(earlier);
                dependencies = Clocks.join(dependencies, path.get(earlier).dependencies);
            }
        }
        step.dependencies = Clocks.with(dependencies, step.thread, number + 1);
        thread.dependencies = step.dependencies;
        if (number >= divergence) {
            races.forEach(earlier -> reverse(earlier, number));
        }
    }

    private static void touch(Location.Steps steps, boolean writes, int number, List<Integer> conflicts) {
        if (steps.lastWrite >= 0) {
            conflicts.add(steps.lastWrite);
        }
        if (writes) {
            conflicts.addAll(steps.reads);
            steps.reads.clear();
            steps.lastWrite = number;
        } else {
            steps.reads.add(number);
        }
    }

    /** Makes sure that some thread is tried at {@code earlier} that can lead to {@code later} coming first. */
    private void reverse(int earlier, int later) {
        Step start = path.get(earlier);
        long initials = 0;
        long met = 0;
        for (int number = earlier + 1; number <= later; number++) {
            Step step = path.get(number);
            boolean independent = number == later || Clocks.get(step.dependencies, start.thread) <= earlier;
            if (independent && (met >> step.thread & 1) == 0 && isFirst(step, earlier)) {
                initials |= 1L << step.thread;
            }
            met |= 1L << step.thread;
        }
        if ((initials & (start.wanted | start.asleep)) == 0) {
            start.wanted |= Long.lowestOneBit(initials);
        }
    }

    /** Whether a step depends on no other thread's step after {@code earlier}. */
    private static boolean isFirst(Step step, int earlier) {
        for (int thread = 0; thread < step.dependencies.length; thread++) {
            if (thread != step.thread && step.dependencies[thread] > earlier + 1) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean advance(Schedule ended) {
        for (divergence = path.size() - 1; divergence >= 0; divergence--) {
            Step step = path.get(divergence);
            if (++step.age < step.ages.length) {
                return true;
            }
            step.tried |= 1L << step.thread;
            long left = step.wanted & ~step.tried;
            if (left != 0) {
                step.thread = Long.numberOfTrailingZeros(left);
                step.age = 0;
                return true;
            }
            path.remove(divergence);
        }
        return false;
    }

    @Override
    public boolean wasBounded() {
        return bounded;
    }
}
