package org.gcref.cli.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Curves;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Crossover;
import org.gcref.stress.bench.Garbage;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.programs.Tree;

/** {@code gcref bench crossover}. */
final class CrossoverTables {
    private CrossoverTables() {}

    static void print(BenchSetup setup) {
        List<Subject> subjects = Comparisons.crossover(setup.selection().subjects());
        List<Candidate> candidates = new ArrayList<>();
        for (double residency : Crossover.RESIDENCIES) {
            candidates.addAll(setup.forks(Workload.tree(setup.depth(), Garbage.AFTER, residency), subjects));
        }
        List<Timing> timings = setup.time(candidates);
        int third = subjects.size() * Crossover.RESIDENCIES.indexOf(Crossover.THIRD);
        printRatio(setup, timings.subList(third, third + subjects.size()), Garbage.AFTER);
        printRatio(
                setup,
                setup.time(Workload.tree(setup.depth(), Garbage.BETWEEN, Crossover.THIRD), subjects),
                Garbage.BETWEEN);
        printEfficiency(setup, subjects, timings);
    }

    private static void printRatio(BenchSetup setup, List<Timing> timings, Garbage garbage) {
        Table table = TreeTable.of(setup, "crossover", timings, garbage);
        Interval cost = timings.get(1).over(timings.get(0)).interval();
        double k = cost.estimate();
        table.note("k = " + BenchSetup.ratio(cost) + ", so r* = "
                + cost.map(Crossover::residency).text(CrossoverTables::percent));
        setup.table(table);
        setup.output()
                .row(new Output.Row()
                        .put("benchmark", "crossover")
                        .put("garbage", garbage.description())
                        .put("k", k)
                        .put("crossoverResidency", Crossover.residency(k)));
    }

    /** Its rows have a benchmark name of their own, since those of "crossover" are all at one residency. */
    private static void printEfficiency(BenchSetup setup, List<Subject> subjects, List<Timing> timings) {
        Map<String, List<Double>> series = new LinkedHashMap<>();
        for (int row = 0; row < timings.size(); row++) {
            Timing timing = timings.get(row);
            double residency = Crossover.RESIDENCIES.get(row / subjects.size());
            double share = subjects.get(row % subjects.size()).guarantees().sharePercent() / 100.0;
            double efficiency = Crossover.efficiency(
                    share, residency, (long) setup.objects() * Tree.NODE_WORDS, timing.medianNanos());
            series.computeIfAbsent(timing.label(), label -> new ArrayList<>()).add(efficiency);
            setup.output()
                    .row(BenchSetup.row("efficiency", timing)
                            .put("garbage", Garbage.AFTER.description())
                            .put("liveObjects", setup.objects())
                            .put("residency", residency)
                            .put("wordsFreedPerNano", efficiency));
        }
        String title = "Words freed in a nanosecond of collecting, by residency";
        Table table =
                new Table(title, "", timings.get(0).label(), timings.get(1).label());
        List<List<Double>> curves = List.copyOf(series.values());
        Map<Double, String> ticks = new TreeMap<>();
        List<Double> lead = new ArrayList<>();
        for (double residency : Crossover.RESIDENCIES) {
            double copying = curves.get(0).get(lead.size());
            double compacting = curves.get(1).get(lead.size());
            lead.add(copying - compacting);
            ticks.put(residency, percent(residency));
            table.add(percent(residency), BenchSetup.decimal(copying, 3), BenchSetup.decimal(compacting, 3));
        }
        Map<Double, String> marks = new TreeMap<>();
        Crossover.crossing(lead).ifPresent(at -> marks.put(at, "r* = " + percent(at)));
        table.note(
                marks.isEmpty()
                        ? "The curves do not cross at these residencies."
                        : "The curves cross at " + String.join("", marks.values()) + ".");
        setup.table(table);
        setup.output().draw(() -> new Curves(title, ticks, series, false, marks));
    }

    private static String percent(double share) {
        return BenchSetup.decimal(100 * share, 0) + "%";
    }
}
