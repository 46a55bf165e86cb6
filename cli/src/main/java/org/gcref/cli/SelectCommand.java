package org.gcref.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.DefaultTrials;
import org.gcref.models.harness.run.WholeFiles;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultRunner;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.stress.selection.TrialSelector;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gcref select}. */
@Command(name = "select", description = "Chooses the default trials of check, by what they cost and what they catch.")
final class SelectCommand extends JudgingCommand {
    @Option(
            names = "--output",
            paramLabel = "DIR",
            description =
                    "Write a file for each collector there, in place of any that it has. Otherwise nothing is written.")
    private @Nullable Path folder;

    @Option(
            names = "--percent",
            paramLabel = "N",
            description =
                    "The share of the time that is kept whatever it catches, besides each judge's first group. Default: ${DEFAULT-VALUE}.")
    private int percent = 4;

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Try each seeded fault with the seeds from 1 to N. Default: ${DEFAULT-VALUE}.")
    private int seeds = 3;

    @Option(
            names = "--mutants",
            paramLabel = "N",
            description = "How many of PIT's mutants to try on each collector. Default: ${DEFAULT-VALUE}.")
    private int mutants = 10;

    @Override
    protected Status run(Output output) {
        inRange("--percent", percent, 0, 100);
        inRange("--seeds", seeds, 1, 1000);
        inRange("--mutants", mutants, 0, 1_000_000);
        Optional.ofNullable(folder).ifPresent(given -> requireFolder("--output", given, given));
        List<Subject> subjects = subjects();
        List<TrialSelector> selectors = subjects.stream()
                .map(subject -> new TrialSelector(runner(), subject, Budget.EFFORT))
                .toList();
        // All are timed before any faulty code has run, and the first again, since they paid for warming the JVM.
        for (int index = 0; index < subjects.size() + Math.min(2, subjects.size()); index++) {
            output.progress("timing " + subjects.get(index % subjects.size()).name());
            selectors.get(index % subjects.size()).measure(percent);
        }
        List<Fault> seeded = Catalogue.all();
        FaultRunner faultRunner = new FaultRunner(runner(), Budget.quick(1));
        for (int index = 0; index < subjects.size(); index++) {
            Subject subject = subjects.get(index);
            TrialSelector selector = selectors.get(index);
            double done = (double) index / subjects.size();
            Map<TrialSelector.Fate, List<String>> faults = new EnumMap<>(TrialSelector.Fate.class);
            for (Fault fault :
                    seeded.stream().filter(each -> each.isIn(subject)).toList()) {
                output.progress(fault.name() + " in " + subject.name(), done);
                faults.computeIfAbsent(selector.tryFault(faultRunner, fault, seeds), absent -> new ArrayList<>())
                        .add(fault.name());
            }
            output.progress("mutants of " + subject.name(), done);
            List<TrialSelector.Fate> mutated = new ArrayList<>();
            selector.tryMutants(mutants, mutated::add);
            DefaultTrials choice = selector.choice();
            write(subject, choice);
            print(output, subject, choice, faults, mutated);
        }
        return Status.PASS;
    }

    private void write(Subject subject, DefaultTrials choice) {
        Path target = folder;
        try {
            if (target != null) {
                WholeFiles.write(
                        Files.createDirectories(target).resolve(DefaultTrials.fileName(subject)),
                        choice.text().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new BadInput("gcref: cannot write in " + target + " (" + e.getMessage() + ")");
        }
    }

    private static void print(
            Output output,
            Subject subject,
            DefaultTrials choice,
            Map<TrialSelector.Fate, List<String>> faults,
            List<TrialSelector.Fate> mutated) {
        Collection<DefaultTrials.Entry> all = choice.groups().values();
        List<DefaultTrials.Entry> kept =
                all.stream().filter(DefaultTrials.Entry::runs).toList();
        long percent = 100 * millis(kept) / Math.max(1, millis(all));
        List<String> needing = faults.getOrDefault(TrialSelector.Fate.NEEDED_MORE, List.of());
        List<String> surviving = faults.getOrDefault(TrialSelector.Fate.SURVIVED, List.of());
        int mutantsNeeding = Collections.frequency(mutated, TrialSelector.Fate.NEEDED_MORE);
        int mutantsSurviving = Collections.frequency(mutated, TrialSelector.Fate.SURVIVED);
        output.text(subject.name() + ": " + kept.size() + " of " + Output.count(all.size(), "group") + ", in " + percent
                + "% of the time");
        output.text("  of " + Output.count(mutated.size(), "mutant") + ", " + mutantsNeeding
                + " needed another group and " + mutantsSurviving + " were not caught");
        needing.forEach(fault -> output.text("  " + fault + " needed another group"));
        surviving.forEach(fault -> output.text("  " + fault + " passed every trial of some seed"));
        output.row(new Output.Row()
                .put("collector", subject.name())
                .put("groups", all.size())
                .put("kept", kept.size())
                .put("percentOfTime", percent)
                .put("faultsNeedingMore", needing)
                .put("faultsSurviving", surviving)
                .put("mutants", mutated.size())
                .put("mutantsNeedingMore", mutantsNeeding)
                .put("mutantsSurviving", mutantsSurviving));
    }

    private static long millis(Collection<DefaultTrials.Entry> entries) {
        return entries.stream().mapToLong(DefaultTrials.Entry::millis).sum();
    }
}
