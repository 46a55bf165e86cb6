package org.gcref.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultFile;
import org.gcref.models.mutation.faults.FaultRunner;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Invariant;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref faults}. */
@Command(name = "faults", description = "Seeds each fault in a copy of a collector, and shows which judge catches it.")
final class FaultsCommand extends JudgingCommand {
    @Parameters(
            paramLabel = "NAME",
            description = "Faults to run, and to show the shrunk failure of. The default is all, in brief.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--file",
            paramLabel = "F",
            description = "Try the faults in this file, not the seeded ones. Repeatable.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private ShrinkLimit shrinkLimit = new ShrinkLimit();

    @Option(names = "--list", description = "Describe the faults instead of running them.")
    private boolean list;

    @Option(names = "--seed", paramLabel = "N", description = "As for check. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Override
    protected Status run(Output output) {
        List<Subject> subjects = subjects();
        shrinkLimit.value();
        List<Fault> known = files.isEmpty() ? Catalogue.all() : read();
        List<Fault> faults = (names.isEmpty()
                        ? known.stream()
                        : names.stream().map(name -> Catalogue.named(name, known)))
                .filter(fault -> subjects.stream().anyMatch(fault::isIn))
                .toList();
        if (faults.isEmpty()) {
            throw new BadInput("gcref: " + (names.isEmpty() ? "no fault" : "none of these faults")
                    + " is in the selected collectors");
        }
        if (list) {
            faults.forEach(fault -> describe(output, fault));
            return Status.PASS;
        }
        FaultRunner faultRunner = new FaultRunner(runner(), Budget.quick(seed));
        int width =
                faults.stream().mapToInt(fault -> label(fault).length()).max().orElse(0) + 2;
        List<Double> times = new ArrayList<>();
        List<Status> results = new ArrayList<>();
        for (Fault fault : faults) {
            output.progress(label(fault), (double) results.size() / faults.size());
            Subject sound = subjects.stream().filter(fault::isIn).findFirst().orElseThrow();
            results.add(tryFault(output, faultRunner, fault, sound, width, times));
        }
        Collections.sort(times);
        output.text(
                "Caught " + Collections.frequency(results, Status.PASS) + " of " + Output.count(faults.size(), "fault")
                        + ", in a median of " + Output.seconds(times.get(times.size() / 2)) + ".");
        return results.stream().reduce(Status.PASS, Status::and);
    }

    /** A misspelt collector would otherwise pass for one that is not selected. */
    private List<Fault> read() {
        List<Fault> faults =
                files.stream().flatMap(file -> FaultFile.read(file).stream()).toList();
        Set<String> collectors = collectorNames();
        for (Fault fault : faults) {
            if (!collectors.contains(fault.collector())) {
                throw new BadInput(fault.origin() + ": the fault " + fault.name() + " is in an unknown collector, '"
                        + fault.collector() + "'; the collectors are " + String.join(", ", collectors));
            }
        }
        return faults;
    }

    /** The released name of one judge. */
    private static String json(Judge judge) {
        return judge == Judge.GENERATED_RACES ? "explored melees" : judge.toString();
    }

    private static String label(Fault fault) {
        return fault.name() + " in " + fault.collector();
    }

    private static Output.Row row(Fault fault) {
        return new Output.Row()
                .put("fault", fault.name())
                .put("collector", fault.collector())
                .put("origin", fault.origin())
                .put("description", fault.why());
    }

    private static void describe(Output output, Fault fault) {
        output.text(label(fault) + " (" + fault.origin() + ")"
                + fault.invariant().map(invariant -> " breaks " + invariant).orElse(""));
        output.text(Output.wrap(fault.why(), 2));
        output.row(row(fault)
                .put("invariant", fault.invariant().map(Invariant::toString).orElse(null)));
    }

    private Status tryFault(
            Output output, FaultRunner faultRunner, Fault fault, Subject sound, int width, List<Double> times) {
        long start = System.nanoTime();
        Gate.Failed failed = null;
        String error = null;
        try {
            failed = faultRunner.run(fault, sound).orElse(null);
        } catch (BadInput | SettingsException untried) {
            error = String.valueOf(untried.getMessage());
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        times.add(seconds);
        Output.Row row = row(fault)
                .put("caught", failed != null)
                .put("by", failed == null ? null : json(failed.judge()))
                .put("seconds", seconds);
        String name = Output.pad(label(fault), width);
        if (error != null) {
            output.error("gcref: the fault " + fault.name() + " was not tried, because " + error);
            row.put("error", error);
        } else if (failed == null) {
            output.text(name + "SURVIVED  " + Output.seconds(seconds));
        } else {
            Failure failure = failed.failure();
            Invariant invariant = failure.invariant();
            row.put("invariant", invariant == null ? null : invariant.toString())
                    .put("message", failure.detail());
            output.text(name + "caught  " + Output.pad(Output.seconds(seconds), 8) + "by " + failed.judge() + ": "
                    + (invariant == null ? "an expectation" : invariant));
            if (!names.isEmpty()) {
                output.text(Output.wrap(fault.why(), 2));
                showUnsaved(
                        output,
                        row,
                        faultRunner.gate().shrink(failed, shrinkLimit.value()),
                        "With the seeded fault " + fault.name() + ". " + fault.why());
            }
        }
        output.row(row);
        return error != null ? Status.BAD_INPUT : failed == null ? Status.FAIL : Status.PASS;
    }
}
