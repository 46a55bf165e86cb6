package org.gcref.models.harness.gate;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.harness.fuzz.Phase;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.oracle.Subject;

/** One collector's guided search, as the three judges that it makes, within a budget. */
public final class GuidedJudges {
    /** The boundaries of the methods in focus may take this part of the work. */
    private static final int SWEPT_PART = 6;

    private final Map<Judge, Phase> phases = new EnumMap<>(Judge.class);
    private final Fuzzer fuzzer;

    /** The search that an ordinary check makes. */
    public static GuidedJudges usual(Subject subject, Budget budget) {
        Fuzzer fuzzer =
                new Fuzzer(subject, Corpus.shippedWith(subject.collector()), ChangedLines.NONE, budget.searchSeed());
        return new GuidedJudges(fuzzer, budget, Budget.usualWork(fuzzer), Budget.furtherWork(fuzzer));
    }

    /** Judges that search for this much work, at the usual effort and over all shards. */
    public GuidedJudges(Fuzzer fuzzer, Budget budget, long usualWork) {
        this(fuzzer, budget, usualWork, 0);
    }

    private GuidedJudges(Fuzzer fuzzer, Budget budget, long usualWork, long furtherWork) {
        this.fuzzer = fuzzer;
        long work = usualWork / Budget.EFFORT * budget.effort();
        long swept = fuzzer.focus().isEmpty() ? 0 : work / SWEPT_PART;
        IntPredicate inShard = index -> index % budget.shards() == budget.shard();
        phases.put(Judge.CORPUS, fuzzer.replay(inShard));
        phases.put(Judge.BOUNDARIES, fuzzer.sweep(swept / budget.shards(), inShard));
        long further = furtherWork / Budget.EFFORT * budget.effort();
        phases.put(Judge.SEARCH, fuzzer.search((work - swept + further) / budget.shards()));
    }

    public Fuzzer fuzzer() {
        return fuzzer;
    }

    Phase phase(Judge judge) {
        Phase phase = phases.get(judge);
        if (phase == null) {
            throw new IllegalArgumentException(judge + " is not guided");
        }
        return phase;
    }
}
