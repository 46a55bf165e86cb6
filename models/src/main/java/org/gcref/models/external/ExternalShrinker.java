package org.gcref.models.external;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gcref.models.external.protocol.AdapterPool;
import org.gcref.models.external.protocol.Connection;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.BlockReducer;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;

/** Makes a process's failure as small as it can, and finds how often it repeats. */
public final class ExternalShrinker {
    private static final int REPEATS = 10;
    private static final Duration TIME_TO_REPEAT = Duration.ofSeconds(20);
    private static final Duration TIME_TO_CONFIRM = Duration.ofMillis(150);

    /** A failure that comes in so many runs in a row, under other schedules if there are any, is taken to need no luck. */
    private static final int SURE = 4;

    /** How many runs a candidate gets to fail in, in each pass. */
    private static final List<Integer> TRIES = List.of(1, 5, 25, 100);

    private static final int SHORT_ENOUGH = 12;
    private static final Pattern ENDING = Pattern.compile("ended with status [0-9]+|" + Connection.SILENT);

    /** How a damaged heap shows depends on what has been put in the freed memory, so these count as one. */
    private static final Set<Invariant> DAMAGE =
            EnumSet.of(Invariant.NOTHING_LOST, Invariant.CONTENTS_PRESERVED, Invariant.SHARING_PRESERVED);

    private final ExternalCollector collector;
    private final Runner runner;
    private Finding smallest;

    /** Whether a candidate must fail more than once. */
    private boolean confirms;

    /** In how many of some more runs a failure came again. */
    public record Repeats(int failed, int runs) {}

    private ExternalShrinker(ExternalCollector collector, Runner runner, Finding whole) {
        this.collector = collector;
        this.runner = runner;
        smallest = whole;
    }

    /**
     * Shrinks a failure within a time limit. A hang is shrunk with a short wait at each step, and the result is then
     * confirmed with the whole wait, for which up to half of the time is kept. If the runner stops before that, the
     * result's message gives the short wait.
     */
    public static Finding shrink(ExternalCollector collector, Runner usual, Duration limit, Finding whole) {
        Runner runner = usual.within(limit);
        if (!isSilence(whole.failure())) {
            return new ExternalShrinker(collector, runner, whole).shrink();
        }
        AdapterPool adapters = collector.adapters();
        Duration confirming = Collections.min(List.of(adapters.patience().plusSeconds(2), limit.dividedBy(2)));
        adapters.hurry(true);
        Finding smaller;
        try {
            smaller = new ExternalShrinker(collector, runner.within(limit.minus(confirming)), whole).shrink();
        } finally {
            adapters.hurry(false);
        }
        try {
            if (smaller.equals(whole)) {
                return whole;
            }
            Outcome confirmed = runner.run(smaller.trial());
            return confirmed.failure() == null ? whole : Finding.of(smaller.trial(), confirmed);
        } catch (Stopped unconfirmed) {
            return smaller;
        }
    }

    private static boolean isSilence(Failure failure) {
        return failure.invariant() == Invariant.TERMINATES && failure.detail().contains(Connection.SILENT);
    }

    /** How the process has ended, if it has. An edit that makes it abort for lack of memory must not replace a crash. */
    private static String ending(Failure failure) {
        Matcher how = ENDING.matcher(failure.detail());
        return how.find() ? how.group() : "";
    }

    /** Runs a failure again, in a new process each time as its user would. One that has to be waited for is not run. */
    public static Repeats repeat(ExternalCollector collector, Runner usual, Finding finding) {
        Runner runner = usual.within(TIME_TO_REPEAT);
        int failed = 0;
        int runs = 0;
        try {
            for (; runs < REPEATS && !isSilence(finding.failure()); runs++) {
                collector.adapters().endIdle();
                failed += runner.run(finding.trial()).failure() == null ? 0 : 1;
            }
        } catch (Stopped stopped) {
            // Those so far still count.
        }
        return new Repeats(failed, runs);
    }

    private Finding shrink() {
        try {
            boolean scheduled = smallest.trial().schedule().isPresent();
            // Without a schedule, an edit that has failed by luck would leave a failure that does not repeat.
            confirms = !scheduled && !needsLuck(1);
            reduce(1, false);
            boolean needsLuck = !confirms && needsLuck(SURE);
            for (int tries : needsLuck ? TRIES : TRIES.subList(0, 1)) {
                if (tries == 1 || smallest.trial().program().lines().size() > SHORT_ENOUGH) {
                    reduce(tries, false);
                    reduce(1, !needsLuck || scheduled);
                }
            }
            simplifySettings();
        } catch (Stopped stopped) {
            // What has been kept so far has failed too.
        }
        return smallest;
    }

    private boolean needsLuck(int runs) {
        return !isSilence(smallest.failure())
                && IntStream.rangeClosed(1, runs)
                        .anyMatch(
                                shift -> runner.run(rescheduled(smallest.trial().program(), shift))
                                                .failure()
                                        == null);
    }

    private void reduce(int tries, boolean edits) {
        BlockReducer.reduce(
                smallest.trial().program(),
                collector.handshake().isSized(),
                edits,
                candidate -> IntStream.range(0, tries).anyMatch(shift -> keepIfFailing(rescheduled(candidate, shift))),
                runner::isStopped);
    }

    private void simplifySettings() {
        for (String key : smallest.trial().subject().settings().explicit().keySet()) {
            Trial<Scenario> trial = smallest.trial();
            keepIfFailing(new Trial<>(
                    new Subject(collector, trial.subject().settings().without(key)),
                    trial.program(),
                    trial.schedule()));
        }
    }

    private Trial<Scenario> rescheduled(Scenario scenario, int shift) {
        OptionalLong seed = smallest.trial().schedule();
        return new Trial<>(
                smallest.trial().subject(),
                scenario,
                seed.isPresent() ? OptionalLong.of(seed.getAsLong() + shift) : seed);
    }

    private boolean keepIfFailing(Trial<Scenario> candidate) {
        Failure found = runner.run(candidate).failure();
        Invariant now = found == null ? null : found.invariant();
        Invariant before = smallest.failure().invariant();
        if (found == null || now == null || before == null) {
            return false;
        }
        boolean alike = (now == before && ending(found).equals(ending(smallest.failure())))
                || (DAMAGE.contains(now) && (DAMAGE.contains(before) || before == Invariant.NO_CRASH));
        boolean kept = alike && (!confirms || isSilence(found) || failsAgain(candidate));
        smallest = kept ? new Finding(candidate, found, null) : smallest;
        return kept;
    }

    /** Once, and several times more where runs are quick. */
    private boolean failsAgain(Trial<Scenario> candidate) {
        Duration spent = Duration.ZERO;
        for (int runs = 0; runs < 2 * SURE && spent.compareTo(TIME_TO_CONFIRM) < 0; runs++) {
            long start = System.nanoTime();
            if (runner.run(candidate).failure() == null) {
                return false;
            }
            spent = spent.plusNanos(System.nanoTime() - start);
        }
        return true;
    }
}
