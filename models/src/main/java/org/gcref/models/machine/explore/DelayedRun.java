package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.LongSet;
import org.gcref.models.machine.RunThread;

/** Makes the one run that some {@link Delays} describe, and notes where it could have been delayed. */
final class DelayedRun implements Chooser.Series {
    /** A step is made from the sites of so many of the calls that it is in: a lock's own line says little. The last
     * is further out if the focus is. */
    private static final int LEVELS = 3;

    /** The most stale reads that chance makes at one site, or a poll would take them all, and the most in all. */
    private static final int STALE_AT_A_SITE = 2;

    private static final int MOST_STALE = 24;

    /** A stale read is looked for only so often, and in so many of a run's first steps. The memory model is slow in a long run. */
    private static final int MOST_STALE_TRIES = 200;

    private static final int STALE_STEPS = 5000;

    /** A thread that has made so many steps in a row may be spinning, and lets the others run. */
    private static final int LONGEST_TURN = 2000;

    /** How many of a site's visits are offered as pauses. */
    private static final int PAUSES_AT_A_SITE = 4;

    private final Delays plan;
    private final SplittableRandom random;
    private final List<Competitor> competitors = new ArrayList<>();
    private final List<Competitor> held = new ArrayList<>();
    private final @Nullable Feedback feedback = RunThread.feedback();

    private final LongSet visited = new LongSet();
    private int[] visits = new int[64];
    private final List<Arrival> arrivals = new ArrayList<>();
    private long lowest;
    private long highest = Integer.MAX_VALUE;
    private int turn;
    private int staleTries;

    /** What is known here of one thread. */
    private static final class Competitor {
        private final int id;
        private long priority;

        /** At a shuffled access, its place among those that wait at one, below every priority; otherwise 0. */
        private long ticket;

        private @Nullable Arrival arrival;
        private @Nullable Location lastWord;
        private int awaited;
        private int conflicts;
        private boolean stale;
        private int siteInFocus;
        private boolean wasInFocus;

        Competitor(int id, long priority) {
            this.id = id;
            this.priority = priority;
        }

        long rank() {
            return ticket != 0 ? ticket : priority;
        }
    }

    /** A thread has come to a step, which is such-and-such a visit to each of its sites. */
    private static final class Arrival {
        private final int[] sites = new int[LEVELS];
        private final int[] visits = new int[LEVELS];
        private final Location word;
        private final @Nullable Location lastWord;
        private boolean mayBeStale;

        Arrival(Location word, @Nullable Location lastWord) {
            this.word = word;
            this.lastWord = lastWord;
        }
    }

    DelayedRun(Delays plan) {
        this.plan = plan;
        random = new SplittableRandom(plan.seed());
    }

    @Override
    public Choice choose(Schedule run) {
        long enabled = run.enabled();
        for (ExploredThread thread : run.threads()) {
            if (thread.id == competitors.size()) {
                // Not from the generator, or a delay would change the priorities of the threads that start after it.
                competitors.add(new Competitor(thread.id, Digest.mix(plan.seed(), thread.id) >>> 34));
            }
            if ((enabled >> thread.id & 1) != 0 && competitors.get(thread.id).arrival == null) {
                arrive(competitors.get(thread.id), thread, run.pending(thread.id));
            }
        }
        if (++turn > LONGEST_TURN || (plan.switchOneIn() > 0 && random.nextInt(plan.switchOneIn()) == 0)) {
            competitors.get(run.lastThread()).priority = --lowest;
            if (turn > LONGEST_TURN) {
                competitors.forEach(competitor -> competitor.ticket = 0);
                List.copyOf(held).forEach(this::release);
            }
        }
        for (int index = held.size() - 1; index >= 0; index--) {
            if (hasWaitedEnough(held.get(index), run.pending(held.get(index).id))) {
                release(held.get(index));
            }
        }
        Competitor chosen = highest(enabled);
        turn = chosen.id == run.lastThread() && turn <= LONGEST_TURN ? turn : 0;
        return step(run, chosen);
    }

    private void arrive(Competitor competitor, ExploredThread thread, Access access) {
        Arrival arrival = new Arrival(access.location(), competitor.lastWord);
        competitor.arrival = arrival;
        arrivals.add(arrival);
        competitor.ticket =
                isShuffled(arrival.word) || (isShuffled(arrival.lastWord) && random.nextBoolean()) ? ticket() : 0;
        int focused = siteInFocus(thread);
        meet(competitor, focused);
        for (int level = 0; level < LEVELS && thread.site(level) != 0; level++) {
            boolean further =
                    level == LEVELS - 1 && focused != 0 && focused != arrival.sites[0] && focused != arrival.sites[1];
            int site = further ? focused : thread.site(level);
            arrival.sites[level] = site;
            arrival.visits[level] = visit(site);
            for (Delays.Delay delay : plan.delays()) {
                if (delay.site() == site && delay.visit() == arrival.visits[level]) {
                    apply(delay, competitor);
                }
            }
        }
    }

    private void apply(Delays.Delay delay, Competitor competitor) {
        if (delay.conflicts() == Delays.STALE) {
            competitor.stale = true;
        } else if (!held.contains(competitor)) {
            competitor.awaited = delay.conflicts();
            competitor.conflicts = 0;
            held.add(competitor);
        }
    }

    /** Counts a visit to a site, and returns how many there were before. */
    private int visit(int site) {
        int index = visited.add(site);
        visits = index < visits.length ? visits : Arrays.copyOf(visits, 2 * index);
        return visits[index]++;
    }

    /** The innermost of a thread's calls that is in focus, however far out; 0 if none is. */
    private int siteInFocus(ExploredThread thread) {
        for (int level = 0; feedback != null && thread.site(level) != 0; level++) {
            if (feedback.isInFocus(thread.site(level))) {
                return thread.site(level);
            }
        }
        return 0;
    }

    /** Two threads that are in the focus at once make a feature, as does one that comes after another. */
    private void meet(Competitor competitor, int site) {
        competitor.siteInFocus = site;
        competitor.wasInFocus |= site != 0;
        for (int other = 0; site != 0 && feedback != null && other < competitors.size(); other++) {
            if (other != competitor.id && competitors.get(other).wasInFocus) {
                feedback.add(site, ~competitors.get(other).siteInFocus);
            }
        }
    }

    private boolean isShuffled(@Nullable Location word) {
        for (int index = 0; word != null && index < plan.shuffled().size(); index++) {
            String name = plan.shuffled().get(index);
            if (name.startsWith(word.array)
                    && (name.length() == word.array.length() || name.equals(Delays.word(word.array, word.index)))) {
                return true;
            }
        }
        return false;
    }

    private long ticket() {
        return Long.MIN_VALUE + random.nextInt(Integer.MAX_VALUE);
    }

    /** A CAS also goes on as soon as its word has changed and changed back, which no count would often hit. */
    private static boolean hasWaitedEnough(Competitor competitor, Access access) {
        return competitor.conflicts > 0
                && (competitor.conflicts == competitor.awaited
                        || (access.type() == Access.Type.CAS
                                && access.writes(0)
                                && access.location().remembered() > 2
                                && competitor.conflicts > 1
                                && competitor.awaited == 0));
    }

    private void release(Competitor competitor) {
        held.remove(competitor);
        competitor.priority = ++highest;
        competitor.ticket = 0;
    }

    private Competitor highest(long enabled) {
        Competitor best = null;
        for (Competitor competitor : competitors) {
            if ((enabled >> competitor.id & 1) != 0
                    && (best == null || competitor.rank() > best.rank())
                    && !held.contains(competitor)) {
                best = competitor;
            }
        }
        if (best == null) {
            best = held.get(random.nextInt(held.size()));
            release(best);
        }
        return best;
    }

    private boolean mayTryStale(Schedule run) {
        return run.staleReads() < MOST_STALE && staleTries < MOST_STALE_TRIES && run.steps() < STALE_STEPS;
    }

    private boolean isStaleByChance(Competitor competitor) {
        int site = competitor.arrival == null ? 0 : competitor.arrival.sites[0];
        return plan.staleOneIn() > 0
                && random.nextInt(competitor.siteInFocus != 0 ? 2 : plan.staleOneIn()) == 0
                && (site == 0 || visit(-site) < STALE_AT_A_SITE);
    }

    private Choice step(Schedule run, Competitor competitor) {
        Access access = run.pending(competitor.id);
        boolean mayBeStale = MemoryModel.mayMatter(access) && access.touchesMemory() && run.ages(competitor.id) > 1;
        boolean stale = mayBeStale && mayTryStale(run) && (competitor.stale || isStaleByChance(competitor));
        staleTries += stale ? 1 : 0;
        int[] ages = stale ? run.recentChoices(competitor.id) : Schedule.FRESH;
        int age = ages.length == 1 ? 0 : ages[random.nextInt(1, ages.length)];
        for (Competitor other : competitors) {
            // A low ticket lasts until something has happened that the thread would notice, and often longer.
            if (other.ticket != 0
                    && other.arrival != null
                    && other.arrival.word == access.location()
                    && random.nextBoolean()) {
                other.ticket = ticket();
            }
        }
        for (Competitor waiting : held) {
            Access put = run.pending(waiting.id);
            boolean conflicts = access.location() == put.location()
                    ? access.writes(age) || put.type() == Access.Type.STORE
                    : access.location() == waiting.lastWord
                            && (access.writes(age) || access.location().sharing().lastWriter == waiting.id);
            waiting.conflicts += conflicts && access.touchesMemory() ? 1 : 0;
        }
        if (competitor.arrival != null) {
            competitor.arrival.mayBeStale = mayBeStale;
        }
        competitor.arrival = null;
        competitor.ticket = 0;
        competitor.stale = false;
        competitor.lastWord = access.location();
        return new Choice(competitor.id, age);
    }

    /** A sample of the steps that touched, or came just after one that touched, a word that threads contended for. */
    List<Feedback.Pause> pauses() {
        Map<Long, List<Feedback.Pause>> bySite = new LinkedHashMap<>();
        for (Arrival arrival : arrivals) {
            Location word =
                    arrival.word.sharing().contended || arrival.lastWord == null ? arrival.word : arrival.lastWord;
            // A collector that is not instrumented has one site, 0.
            for (int level = 0;
                    word.sharing().contended && level < LEVELS && (level == 0 || arrival.sites[level] != 0);
                    level++) {
                for (int stale = arrival.mayBeStale ? 1 : 0; stale >= 0; stale--) {
                    boolean inFocus = feedback != null
                            && (feedback.isInFocus(arrival.sites[level])
                                    || (level == 0 && word.sharing().siteInFocus != 0));
                    bySite.computeIfAbsent(
                                    4L * arrival.sites[level] + 2L * stale + (inFocus ? 1 : 0),
                                    absent -> new ArrayList<>())
                            .add(new Feedback.Pause(
                                    arrival.sites[level],
                                    arrival.visits[level],
                                    stale == 1,
                                    word.array,
                                    word.index,
                                    inFocus));
                }
            }
        }
        List<Feedback.Pause> sample = new ArrayList<>();
        for (List<Feedback.Pause> all : bySite.values()) {
            for (int count = 0; count < PAUSES_AT_A_SITE && !all.isEmpty(); count++) {
                sample.add(all.remove(random.nextInt(all.size())));
            }
        }
        return sample;
    }

    @Override
    public boolean advance(Schedule ended) {
        return false;
    }

    @Override
    public boolean wasBounded() {
        return true;
    }
}
