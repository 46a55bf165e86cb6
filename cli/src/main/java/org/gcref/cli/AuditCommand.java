package org.gcref.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.mutation.audit.Audit;
import org.gcref.models.mutation.audit.Ordering;
import org.gcref.models.mutation.audit.Orderings;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Invariant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref audit}. */
@Command(name = "audit", description = "Weakens each synchronising access in turn, and shows what breaks.")
final class AuditCommand extends JudgingCommand {
    /** Scripts may name a class as a released version did. */
    private static final Map<String, String> RELEASED_NAMES = Map.ofEntries(
            Map.entry("GlobalHeap", "LocalHeapsHeap"),
            Map.entry("RootPages", "RootDirtyBits"),
            Map.entry("Blocks", "BlockDescriptors"),
            Map.entry("Cells", "CellTable"),
            Map.entry("Claim", "Forwarding"),
            Map.entry("Crew", "WorkerGang"),
            Map.entry("Daemon", "CollectorThread"),
            Map.entry("Growth", "GlobalCollectionTrigger"),
            Map.entry("Job", "RootTasks"),
            Map.entry("Lock", "SpinLock"),
            Map.entry("Mailbox", "RequestMailbox"),
            Map.entry("MarkSweepSpace", "MarkSweepPlan"),
            Map.entry("Marker", "ConcurrentMarker"),
            Map.entry("OpenBlocks", "PartlyFreeBlocks"),
            Map.entry("RememberedSet", "BoundedRememberedSet"),
            Map.entry("RootedMutator", "BaseMutator"),
            Map.entry("Tenure", "HeapOwnership"),
            Map.entry("Termination", "TerminationDetector"),
            Map.entry("Turn", "CollectorLock"),
            Map.entry("WriteBarrier", "DirtyBitBarrier"));

    @Parameters(
            paramLabel = "NAME",
            description =
                    "Classes, methods or single orderings to weaken, and to show the counterexamples of. The default is all, in brief.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--max-schedules",
            paramLabel = "N",
            description = "The most schedules for each ordering. Default: ${DEFAULT-VALUE}.")
    private int maxSchedules = 40_000;

    @Option(names = "--seed", paramLabel = "N", description = "As for check. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Override
    protected Status run(Output output) {
        inRange("--max-schedules", maxSchedules, 1, Integer.MAX_VALUE);
        List<Subject> subjects = subjects();
        Map<String, String> sources = Sources.all();
        List<Ordering> orderings = select(Orderings.in(sources));
        Audit audit = new Audit(runner(), Budget.all(seed, Budget.PROGRAMS, 0), sources, orderings);
        for (Subject subject : subjects) {
            output.progress("finding what " + subject.name() + " reaches...");
            audit.include(subject);
        }
        int width = orderings.stream()
                        .mapToInt(ordering -> label(ordering).length())
                        .max()
                        .orElse(0)
                + 2;
        Status status = Status.PASS;
        int needed = 0;
        for (Ordering ordering : orderings) {
            output.progress(label(ordering), (double) orderings.indexOf(ordering) / orderings.size());
            Audit.Result result = audit.weaken(ordering, maxSchedules);
            needed += result.counterexample() == null ? 0 : 1;
            status = status.and(print(output, Output.pad(label(ordering), width), ordering, result));
        }
        output.text(needed + " of " + Output.count(orderings.size(), "ordering")
                + " have a counterexample. That none was found is no"
                + " reason to weaken one: the search is bounded, and two orderings can cover for each other.");
        return status;
    }

    private List<Ordering> select(List<Ordering> all) {
        for (String name : names) {
            if (all.stream().noneMatch(ordering -> isCalled(ordering, name))) {
                throw new BadInput("gcref: no ordering is called '" + name
                        + "'; give a class such as Forwarding, or a name from docs/orderings.md");
            }
        }
        return all.stream()
                .filter(ordering -> names.isEmpty() || names.stream().anyMatch(name -> isCalled(ordering, name)))
                .toList();
    }

    private static boolean isCalled(Ordering ordering, String name) {
        String type = name.split("\\.", -1)[0];
        String meant = RELEASED_NAMES.getOrDefault(type, type) + name.substring(type.length());
        return (ordering.name() + ".").startsWith(meant + ".");
    }

    private static String label(Ordering ordering) {
        return ordering.name() + ": " + ordering.access() + " to " + ordering.weakenedTo();
    }

    private Status print(Output output, String label, Ordering ordering, Audit.Result result) {
        Finding found = result.counterexample();
        Output.Row row = new Output.Row()
                .put("ordering", ordering.name())
                .put("place", ordering.place())
                .put("access", ordering.access())
                .put("weakenedTo", ordering.weakenedTo())
                .put("needed", found != null)
                .put("schedules", result.schedules())
                .put("comment", ordering.comment());
        if (found == null) {
            output.text(label
                    + (result.schedules() == 0
                            ? "not reached"
                            : "none found in " + Output.count(result.schedules(), "schedule")));
            output.text(Output.wrap(
                    ordering.comment().isEmpty()
                            ? "No comment at " + ordering.place() + " says why it stays."
                            : ordering.comment(),
                    2));
        } else {
            Invariant invariant = found.failure().invariant();
            row.put("collector", found.trial().subject().name())
                    .put("scenario", found.trial().program().name())
                    .put("invariant", invariant == null ? null : invariant.toString())
                    .put("message", found.failure().detail());
            output.text(label + "needed: " + (invariant == null ? "an expectation" : invariant) + " in "
                    + found.trial().program().name() + " on "
                    + found.trial().subject().name());
            if (!names.isEmpty()) {
                showUnsaved(output, row, found, "With one ordering weakened, " + label(ordering) + ".");
            }
        }
        output.row(row);
        return found == null && result.schedules() > 0 && ordering.comment().isEmpty() ? Status.FAIL : Status.PASS;
    }
}
