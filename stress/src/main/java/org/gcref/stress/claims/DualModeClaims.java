package org.gcref.stress.claims;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.stress.bench.Crossover;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Series;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.programs.Phases;

/**
 * Sansom, sections 4, 5.1 and 8. A collector's cost in a phase is its time for each word that it frees. The pure modes are
 * dual-mode's own, held there by its thresholds, so that all three run the same compiled code.
 */
final class DualModeClaims {
    private static final Claim K = Claim.inWords(
            "compaction-cost", "A compaction costs k copies.", "§8", Unit.TIMES, "3 to 3.5", new Range(3, 3.5));
    private static final Claim CROSSOVER = Claim.inWords(
            "crossover", "It pays above a residency r*.", "§8", Unit.SHARE, "25% to 30%", new Range(0.25, 0.30));
    private static final Claim FOLLOWS = Claim.of(
            "dual-mode-phases",
            "Dual mode costs what the better mode does, in every phase.",
            "§5.1",
            Unit.CHANGE,
            1,
            Range.LITTLE_MORE);
    private static final Claim PAYS = Claim.inWords(
            "dual-mode-total", "It beats both when residency varies.", "§5.1", Unit.CHANGE, "argued", Range.LESS);

    /** Section 4 defines k at a residency of a third. */
    private static final int THIRD = Phases.RESIDENCIES.indexOf(33);

    private DualModeClaims() {}

    static List<Finding> test(Experiments experiments) {
        List<Runs> runs = experiments.time(
                List.of(new Phases(experiments.scaled(1_000_000, 20_000), 6)),
                3,
                5,
                experiments.subject("dual-mode", "compact-above=50 copy-below=50"),
                experiments.subject("dual-mode", ""),
                experiments.subject("dual-mode", "compact-above=0 copy-below=0"));
        Timing copying = runs.get(0).of(0);
        Timing dual = runs.get(1).of(0);
        Timing compacting = runs.get(2).of(0);
        List<Integer> all =
                IntStream.range(0, Phases.RESIDENCIES.size()).boxed().toList();
        List<Integer> shared = all.stream().filter(DualModeClaims::canCopy).toList();
        Interval k = per("wordsKept", compacting, THIRD)
                .over(per("wordsKept", copying, THIRD))
                .interval();
        IntFunction<Interval> overBetter = phase -> Stream.of(copying, compacting)
                .skip(canCopy(phase) ? 0 : 1)
                .map(pure -> cost(dual, phase).over(cost(pure, phase)).interval())
                .reduce(Interval::max)
                .orElseThrow();
        Interval overCopying = total(dual, shared).over(total(copying, shared)).interval();
        Interval overCompacting =
                total(dual, shared).over(total(compacting, shared)).interval();
        return List.of(
                K.found(
                        k,
                        "The time of compacting for each live word over that of copying, at a residency of a third."),
                CROSSOVER.found(
                        k.map(Crossover::residency),
                        "From k, by the paper's formula. The cost of compacting against copying, by residency: "
                                + byPhase(
                                        shared,
                                        phase -> Unit.CHANGE.format(cost(compacting, phase)
                                                .over(cost(copying, phase))
                                                .estimate()))
                                + "."),
                FOLLOWS.found(
                                all.stream()
                                        .map(overBetter::apply)
                                        .reduce(Interval::max)
                                        .orElseThrow(),
                                "The worst of the phases: "
                                        + byPhase(
                                                all,
                                                phase -> Unit.CHANGE.format(
                                                        overBetter.apply(phase).estimate()))
                                        + ". Collections when it copies, switches and compacts: "
                                        + byPhase(
                                                all,
                                                phase -> Stream.of(copying, dual, compacting)
                                                        .map(timing -> Runs.whole(
                                                                timing.median(Phases.key(phase, "collections"))))
                                                        .collect(Collectors.joining("/")))
                                        + ".")
                        .ifItDiffers(
                                "The mode follows the residency at the collection before, so a phase can start in the wrong one. Where two of those counts are equal, the two collectors do the same work."),
                PAYS.found(
                        overCopying.max(overCompacting),
                        "Time in all the phases that fit in half of the heap: " + overCopying.text(Unit.CHANGE::format)
                                + " against copying, and " + overCompacting.text(Unit.CHANGE::format)
                                + " against compacting."));
    }

    private static boolean canCopy(int phase) {
        return Phases.RESIDENCIES.get(phase) < 50;
    }

    private static Series per(String words, Timing timing, int phase) {
        return timing.series(Phases.key(phase, "nanos")).over(timing.series(Phases.key(phase, words)));
    }

    private static Series cost(Timing timing, int phase) {
        return per("wordsFreed", timing, phase);
    }

    private static Series total(Timing timing, List<Integer> phases) {
        return phases.stream()
                .map(phase -> timing.series(Phases.key(phase, "nanos")))
                .reduce(Series::plus)
                .orElseThrow();
    }

    private static String byPhase(List<Integer> phases, IntFunction<String> text) {
        return phases.stream()
                .map(phase -> text.apply(phase) + " at " + Phases.RESIDENCIES.get(phase) + "%")
                .collect(Collectors.joining(", "));
    }
}
