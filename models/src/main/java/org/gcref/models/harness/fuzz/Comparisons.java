package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.machine.Feedback;

/**
 * The comparisons that have not yet gone both ways, or never had equal operands, each with the run that came closest: the
 * value profile of libFuzzer.
 */
final class Comparisons {
    private static final int EQUAL = 1;

    /** Closer than this, every step counts; further off, only halving the distance does. */
    private static final long CLOSE = 16;

    private final Focus focus;
    private final List<Goal> open = new ArrayList<>();
    private byte[] attention;
    private boolean attentionIsStale = true;

    /** The operands that came closest, in a run of an entry. */
    record Miss(Entry entry, long left, long right) {}

    private static final class Goal {
        private final MethodProbes.Probe probe;
        private int seen;
        private @Nullable Miss closest;
        private int tries;

        Goal(MethodProbes.Probe probe) {
            this.probe = probe;
        }

        boolean isMet() {
            return (seen & 1 << EQUAL) != 0 && (seen & probe.jumps()) != 0 && (seen & ~probe.jumps()) != 0;
        }
    }

    Comparisons(List<MethodProbes> methods, Focus focus, int probes) {
        this.focus = focus;
        attention = new byte[probes];
        methods.stream()
                .flatMap(method -> method.probes().stream())
                .filter(probe -> probe.jumps() != 0)
                .forEach(probe -> open.add(new Goal(probe)));
    }

    /** What a run that begins now is to note at each probe. The array is never changed. */
    byte[] attention() {
        if (attentionIsStale) {
            byte[] fresh = new byte[attention.length];
            open.forEach(goal -> fresh[goal.probe.id()] = Feedback.OPERANDS);
            focus.closeUps().forEach(probe -> fresh[probe] = Feedback.CLOSE_UP);
            attention = fresh;
            attentionIsStale = false;
        }
        return attention;
    }

    /** Notes a run's outcomes, and says whether it has come closer to a goal than any before. */
    boolean cameCloser(Feedback run) {
        boolean closer = false;
        for (Goal goal : open) {
            for (int outcome = 0; outcome < Feedback.OUTCOMES; outcome++) {
                goal.seen |= run.saw(goal.probe.id(), outcome) ? 1 << outcome : 0;
            }
            closer = closer || (!goal.isMet() && closerOutcome(goal, run) >= 0);
        }
        attentionIsStale |= open.removeIf(Goal::isMet);
        return closer;
    }

    /** The outcome with which a run has come closer to a goal; -1 if it has not. */
    private static int closerOutcome(Goal goal, Feedback run) {
        Miss known = goal.closest;
        long best = known == null ? Integer.MAX_VALUE : Feedback.distance(known.left(), known.right());
        for (int outcome = 0; outcome < Feedback.OUTCOMES; outcome++) {
            int probe = goal.probe.id();
            if (outcome == EQUAL || !run.saw(probe, outcome)) {
                continue;
            }
            long distance = Feedback.distance(run.closest(probe, outcome, 0), run.closest(probe, outcome, 1));
            if (distance < best && (distance <= CLOSE || distance <= best / 2)) {
                return outcome;
            }
        }
        return -1;
    }

    /** Takes an entry for the goals that its run has come closer to. */
    void note(Entry entry, Feedback run) {
        for (Goal goal : open) {
            int outcome = closerOutcome(goal, run);
            if (outcome >= 0) {
                int probe = goal.probe.id();
                goal.closest = new Miss(entry, run.closest(probe, outcome, 0), run.closest(probe, outcome, 1));
                goal.tries = 0;
            }
        }
    }

    /** A near miss to work on: of a goal in focus, or of one that has been tried little. */
    Optional<Miss> pick(SplittableRandom random) {
        List<Goal> missed = open.stream().filter(goal -> goal.closest != null).toList();
        List<Goal> focused =
                missed.stream().filter(goal -> focus.contains(goal.probe.id())).toList();
        List<Goal> pool = focused.isEmpty() || random.nextInt(4) == 0 ? missed : focused;
        if (pool.isEmpty()) {
            return Optional.empty();
        }
        Goal first = pool.get(random.nextInt(pool.size()));
        Goal second = pool.get(random.nextInt(pool.size()));
        Goal goal = first.tries <= second.tries ? first : second;
        goal.tries++;
        return Optional.ofNullable(goal.closest);
    }
}
