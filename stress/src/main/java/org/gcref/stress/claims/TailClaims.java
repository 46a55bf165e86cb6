package org.gcref.stress.claims;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.gcref.stress.bench.CheckedCounts;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.Shape;
import org.gcref.stress.programs.Program;
import org.gcref.stress.programs.Rebuild;
import org.gcref.stress.programs.Structure;

/** Himmelstrup, section 4. The paper's figures are the geometric means of its rows for the five structures that we build. */
final class TailClaims {
    private static final double COPIED = mean(-33.3, -25.0, -12.5, -25.0, -20.0);

    private static final Claim WORDS = Claim.of(
            "tail-words",
            "Tail compaction copies less.",
            "Table 4.7",
            Unit.CHANGE,
            COPIED,
            new Range(COPIED - 0.01, COPIED + 0.01));
    private static final Claim NEAR = Claim.of(
            "tail-distance", "Tails land within 64 bytes.", "Table 4.1", Unit.SHARE, 0.5, new Range(0.49, 0.51));
    private static final Claim AREA = Claim.inWords(
            "tail-collections", "The saved words can spare collections.", "§4.4", Unit.CHANGE, "proposed", Range.LESS);
    private static final Claim TIME = Claim.effect(
            "tail-compact-time",
            "Tail compaction saves collection time.",
            "Table 4.6",
            mean(3.1, 10.2, 9.6, -6.2, -31.4));
    private static final Claim LISTS =
            Claim.effect("tail-compact-lists", "It saves most on a list of lists.", "Table 4.6", 0.686);
    private static final Claim COPY_TIME = Claim.of(
            "tail-copy-time",
            "Tail copying alone changes it little.",
            "Table 4.6",
            Unit.CHANGE,
            mean(14.5, 16.2, 12.5, -0.7, -27.5),
            Range.LITTLE_CHANGED);
    private static final Claim MUTATOR = Claim.of(
            "tail-mutator",
            "Tail compaction does not slow the mutator.",
            "Table 4.5",
            Unit.CHANGE,
            mean(-0.2, -0.5, -0.2, -0.3, -0.2),
            Range.LITTLE_MORE);

    private TailClaims() {}

    private static double mean(double... percentages) {
        return StatUtils.geometricMean(
                Arrays.stream(percentages).map(percent -> 1 + percent / 100).toArray());
    }

    private static int indexOf(Structure structure) {
        return List.of(Structure.values()).indexOf(structure);
    }

    static List<Finding> test(Experiments experiments) {
        List<Program> programs = Rebuild.eachStructure(experiments.scaled(2_000_000, 50_000));
        List<Runs> runs = experiments.time(
                programs,
                1,
                2,
                experiments.subject("tail-copy", ""),
                experiments.subject("cheney", ""),
                experiments.subject("tail-compact", ""));
        Runs copy = runs.get(0);
        Runs cheney = runs.get(1);
        Runs compact = runs.get(2);
        Runs.Ratios words = compact.over(cheney, "liveWords");
        Runs.Ratios time = compact.collectingOver(cheney);
        Runs.Ratios mutator = compact.over(cheney, "mutatorNanos");
        String near = "pointersWithin64Bytes";
        return List.of(
                WORDS.found(words.geometricMean(), "Against `cheney`: " + words + "."),
                NEAR.found(
                        compact.of(indexOf(Structure.BINTREE)).series(near).interval(),
                        "The share of bintree's pointers. With `tail-compact`: "
                                + compact.text(near, Unit.SHARE::format) + ". With `cheney`: "
                                + cheney.text(near, Unit.SHARE::format) + "."),
                fewerCollections(experiments),
                TIME.found(
                                time.geometricMean(),
                                "Against `cheney`: " + time + ". The paper has +3.1%, +10%, +9.6%, −6.2% and −31%.")
                        .ifItDiffers(extraWork(experiments, "tail-compact")),
                LISTS.found(
                        time.of(indexOf(Structure.LISTS)),
                        "Breadth-first copying takes a cell from each of thousands of lists in turn."),
                COPY_TIME
                        .found(
                                copy.collectingOver(cheney).geometricMean(),
                                "Against `cheney`: " + copy.collectingOver(cheney) + ".")
                        .ifItDiffers(extraWork(experiments, "tail-copy")),
                MUTATOR.found(mutator.geometricMean(), "Against `cheney`: " + mutator + "."));
    }

    private static String extraWork(Experiments experiments, String collector) {
        Graph tree = Shape.BINTREE.of(1 << 11);
        Function<String, String> accesses = name -> Unit.TIMES.format(
                CheckedCounts.of(experiments.subject(name, ""), tree, 1).accessesPerObject());
        return "For each object of bintree it makes " + accesses.apply(collector) + " memory accesses to `cheney`'s "
                + accesses.apply("cheney") + ", since it looks at a tail before it copies it. The paper's times also"
                + " include the page faults of a new to-space, which both orders pay and ours do not.";
    }

    /** As in the paper, the allocation area starts at three times the live words. The count does not depend on the size. */
    private static Finding fewerCollections(Experiments experiments) {
        List<Rebuild> programs = Stream.of(Structure.values())
                .map(structure -> new Rebuild(structure, 10_000, experiments.scaled(100, 30), 5))
                .toList();
        List<Double> fixed = collections(experiments, programs, false);
        List<Double> extended = collections(experiments, programs, true);
        double[] ratios = new double[programs.size()];
        Arrays.setAll(ratios, program -> extended.get(program) / fixed.get(program));
        return AREA.found(
                Interval.exactly(StatUtils.geometricMean(ratios)),
                "Collections with `extend-area=true` and without: "
                        + Runs.byProgram(
                                programs,
                                program -> Runs.whole(extended.get(program)) + " and " + Runs.whole(fixed.get(program)))
                        + ".");
    }

    private static List<Double> collections(Experiments experiments, List<Rebuild> programs, boolean extend) {
        return programs.stream()
                .map(program -> experiments.count(
                        experiments.subject(
                                "tail-compact",
                                "allocation-area=" + 3 * program.liveWords() + " extend-area=" + extend),
                        program,
                        "stops"))
                .toList();
    }
}
