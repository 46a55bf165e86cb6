package org.gcref.models.machine;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.machine.HaltedException;

/**
 * What one run of an instrumented collector has shown, as a set of <em>features</em>. The upper half of a feature is its
 * <em>locus</em>: the probe or the call site that showed it. Only the thread that has the turn writes here.
 */
public final class Feedback {
    /** A comparison comes out as less, equal or greater. */
    public static final int OUTCOMES = 3;

    /** The locus of the orders of announced steps. Probes are below it, and call sites above. */
    public static final int STEPS = (1 << 30) - 1;

    /** How much attention a probe gets: its outcomes are counted; its closest operands noted; those and the path to it are features. */
    public static final byte COUNT = 0;

    public static final byte OPERANDS = 1;
    public static final byte CLOSE_UP = 2;

    /** The lowest hit count of each bucket, after AFL. */
    private static final int[] BUCKETS = {1, 2, 3, 4, 8, 32, 256, 4096};

    /** A probe in close-up tells this many differences apart on either side of equality. */
    private static final int NEAR = 6;

    private final byte[] attention;
    private final IntPredicate sitesInFocus;
    private final long mostWork;
    private final int[] counts;

    /** For each probe, the two operands that came closest from below, and the two from above. */
    private final long[] closest;

    private final LongSet events = new LongSet();
    private final BitSet linesInFocus = new BitSet();
    private long hits;
    private int recentOutcomes;
    private int lastStep;
    private @Nullable Object lastAnnouncer;
    private long[] features = {};
    private Supplier<List<Pause>> pauses = List::of;
    private long work;
    private boolean whole;
    private boolean racesInFocus;
    private volatile boolean cancelled;

    /**
     * A point of a run at which its schedule could have been otherwise.
     *
     * @param visit how many steps had been made from the site before
     * @param stale whether the access could have missed a store, as opposed to waiting for another thread's
     * @param array the name of the array that threads contended for there
     * @param index which word of that
     * @param inFocus whether the site is, or the word is one that the focus has touched
     */
    public record Pause(int site, int visit, boolean stale, String array, int index, boolean inFocus) {}

    /**
     * Feedback for a run that is cut short once it has done so much work.
     *
     * @param attention for each probe
     * @param sitesInFocus those at which longer histories of a word are features
     */
    public Feedback(byte[] attention, IntPredicate sitesInFocus, long mostWork) {
        this.sitesInFocus = sitesInFocus;
        this.attention = attention;
        this.mostWork = mostWork;
        counts = new int[OUTCOMES * attention.length];
        closest = new long[4 * attention.length];
    }

    void compare(int probe, long left, long right) {
        if (probe >= attention.length) {
            return;
        }
        int outcome = left < right ? 0 : left == right ? 1 : 2;
        counts[OUTCOMES * probe + outcome]++;
        if (attention[probe] != COUNT || (++hits & 0xFFFF) == 0) {
            attend(probe, outcome, left, right);
        }
    }

    private void attend(int probe, int outcome, long left, long right) {
        if (cancelled) {
            // A loop that touches no memory would keep its core for good.
            throw new HaltedException(new IllegalStateException("the run was given up"));
        }
        if (attention[probe] == COUNT) {
            return;
        }
        hits += 2;
        int at = 4 * probe + outcome;
        if (outcome != 1
                && (counts[OUTCOMES * probe + outcome] == 1
                        || distance(left, right) < distance(closest[at], closest[at + 1]))) {
            closest[at] = left;
            closest[at + 1] = right;
        }
        if (attention[probe] == CLOSE_UP) {
            lookClosely(probe, outcome, left, right);
        }
    }

    private void lookClosely(int probe, int outcome, long left, long right) {
        recentOutcomes = recentOutcomes << 11 ^ ((OUTCOMES * probe + outcome) & 0x7FF);
        add(probe, recentOutcomes);
        if (Thread.currentThread() instanceof RunThread thread) {
            linesInFocus.set(thread.line);
        }
        add(probe, 31 * (int) Math.min(NEAR, distance(left, right)) + outcome);
    }

    /** How far apart two numbers are, as far as a long can say. */
    public static long distance(long left, long right) {
        long difference = left < right ? right - left : left - right;
        return difference < 0 ? Long.MAX_VALUE : difference;
    }

    /** Adds a feature that is no hit count. */
    public void add(int locus, int what) {
        events.add((long) locus << Integer.SIZE | 1L << 31 | (what & Integer.MAX_VALUE));
    }

    public boolean isInFocus(int site) {
        return sitesInFocus.test(site);
    }

    /** Two threads have conflicted on a word that the focus has touched, and nothing else had ordered them. */
    public void racedInFocus() {
        racesInFocus = true;
    }

    public boolean racesInFocus() {
        return racesInFocus;
    }

    public static int locusOf(long feature) {
        return (int) (feature >> Integer.SIZE);
    }

    /** Whether a feature only says that an outcome came a certain number of times, and not just that it came. */
    public static boolean isCount(long feature) {
        return (int) feature >= OUTCOMES;
    }

    /** The collector has announced a step. */
    public void step(String step) {
        Object announcer = Thread.currentThread() instanceof RunThread thread ? thread.role : this;
        add(STEPS, (31 * lastStep + step.hashCode()) * 2 + (announcer == lastAnnouncer ? 0 : 1));
        lastStep = step.hashCode();
        lastAnnouncer = announcer;
    }

    /** Whether the run has done more than it may, given what it has cost besides its probes. */
    public boolean exceeds(long otherWork) {
        if (otherWork + hits * Work.PROBE > mostWork) {
            work = mostWork;
        }
        return work == mostWork;
    }

    /** Ends the threads of a run that has been given up. Any thread may call this. */
    public void cancel() {
        cancelled = true;
    }

    /** The run has come to its end. */
    public void finish(long otherWork) {

        whole = true;
        work = otherWork + hits * Work.PROBE;
        for (int index = 0; index < counts.length; index++) {
            if (counts[index] != 0) {
                int bucket = 0;
                while (bucket < BUCKETS.length && BUCKETS[bucket] <= Integer.toUnsignedLong(counts[index])) {
                    bucket++;
                }
                long outcome = (long) (index / OUTCOMES) << Integer.SIZE | index % OUTCOMES;
                events.add(outcome);
                events.add(outcome + (long) OUTCOMES * bucket);
            }
        }
        features = events.toArray();
    }

    /** False for a run that was cut short or refused, which has no features. */
    public boolean isWhole() {
        return whole;
    }

    /** The lines of the program that led to a probe in close-up. */
    public BitSet linesInFocus() {
        return linesInFocus;
    }

    public long[] features() {
        return features;
    }

    public long work() {
        return work;
    }

    public boolean saw(int probe, int outcome) {
        return counts[OUTCOMES * probe + outcome] != 0;
    }

    /** An operand, 0 or 1, of the closest comparison with an outcome other than equality. */
    public long closest(int probe, int outcome, int operand) {
        return closest[4 * probe + outcome + operand];
    }

    /** Takes a way to find the {@link #pauses}, which only a run that is kept needs. */
    public void offer(Supplier<List<Pause>> finder) {
        pauses = finder;
    }

    public List<Pause> pauses() {
        return pauses.get();
    }
}
