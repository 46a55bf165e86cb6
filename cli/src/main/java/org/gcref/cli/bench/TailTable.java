package org.gcref.cli.bench;

import java.util.List;
import java.util.function.UnaryOperator;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.programs.Program;
import org.gcref.stress.programs.Rebuild;

/** {@code gcref bench tails}. */
final class TailTable {
    private TailTable() {}

    static void print(BenchSetup setup) {
        List<Subject> subjects = Comparisons.tails(setup.selection().subjects());
        Table table = new Table(
                "Building, walking and collecting each structure, against "
                        + subjects.get(0).name(),
                "",
                "median ms",
                "collecting",
                "mutator",
                "words copied",
                "pointers within 64 bytes");
        for (Program program : Rebuild.eachStructure(setup.scaled(8_000_000))) {
            List<Timing> timings = setup.time(Workload.program(program, 2, 3), subjects);
            for (Timing timing : timings) {
                UnaryOperator<String> change = key ->
                        BenchSetup.change(timing.series(key).over(timings.get(0).series(key)));
                table.add(
                        program.name() + ": " + timing.label(),
                        BenchSetup.millis((double) timing.medianNanos()),
                        change.apply("collectionNanos"),
                        change.apply("mutatorNanos"),
                        change.apply("liveWords"),
                        BenchSetup.decimal(100 * timing.median("pointersWithin64Bytes"), 1) + "%");
                setup.output().row(BenchSetup.row("tails", timing).put("graph", program.name()));
            }
        }
        setup.table(table);
    }
}
