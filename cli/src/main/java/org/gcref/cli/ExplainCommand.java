package org.gcref.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.BaseCommand;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.report.ApplicableInvariants;
import org.gcref.models.report.Proofs;
import org.gcref.spec.Invariant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref explain}. */
@Command(
        name = "explain",
        description =
                "Gives an invariant's statement, reason, checks and proofs; or, with --collector or --exec, those that apply to a collector.")
final class ExplainCommand extends BaseCommand {
    private static final int NAME_WIDTH = 26;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "An invariant. Without one, all are explained.")
    private @Nullable String name;

    @Mixin
    private Selection selection = new Selection();

    @Option(
            names = "--exec",
            paramLabel = "COMMAND",
            description = "An adapter, whose collector's invariants are to be listed.")
    private @Nullable String exec;

    @Override
    protected Status run(Output output) {
        List<Invariant> wanted = name == null ? List.of(Invariant.values()) : List.of(named(name));
        String command = exec;
        if (command != null) {
            try (ExternalCollector external = ExternalCollector.start(command, Runner.DEFAULT_PATIENCE)) {
                selection.subjects(Optional.of(external)).forEach(subject -> listFor(output, subject, wanted));
            }
        } else if (selection.isByName()) {
            selection.subjects().forEach(subject -> listFor(output, subject, wanted));
        } else {
            wanted.forEach(invariant -> explain(output, invariant));
        }
        return Status.PASS;
    }

    /** Says which of them a collector is held to, and what each of the others would take. */
    private static void listFor(Output output, Subject subject, List<Invariant> invariants) {
        boolean inProcess = subject.collector() instanceof ExternalCollector;
        Set<Invariant> held = subject.collector() instanceof ExternalCollector external
                ? external.invariants()
                : ApplicableInvariants.of(subject, Runner.DEFAULT_PATIENCE);
        output.text(subject.name());
        for (Invariant invariant : invariants.stream()
                .sorted(Comparator.comparing(each -> !held.contains(each)))
                .toList()) {
            boolean applies = held.contains(invariant);
            String needs =
                    applies ? null : inProcess ? handshakeFor(invariant) : ApplicableInvariants.requirement(invariant);
            output.text("  " + Output.pad(invariant.toString(), NAME_WIDTH) + (applies ? "applies" : "needs " + needs));
            output.row(new Output.Row()
                    .put("collector", subject.name())
                    .put("invariant", invariant.toString())
                    .put("applies", applies)
                    .put("needs", needs));
        }
    }

    private static String handshakeFor(Invariant invariant) {
        return ExternalCollector.traitsFor(invariant)
                .map(traits -> traits.stream()
                        .map(trait -> "'" + trait + "'")
                        .collect(Collectors.joining(" and ", "", " in its handshake")))
                .orElse("the Java kit, since gcref cannot see into a process");
    }

    private static void explain(Output output, Invariant invariant) {
        output.text(invariant.toString());
        output.text(Output.wrap(invariant.statement(), 2));
        output.text(Output.wrap("Reason: " + invariant.reason(), 2));
        output.text(Output.wrap("Checks: " + invariant.checks(), 2));
        List<Proofs.Summary> proofs = Proofs.of(invariant);
        proofs.forEach(proof -> output.text(Output.wrap(describe(proof), 2)));
        output.text("");
        output.row(new Output.Row()
                .put("invariant", invariant.toString())
                .put("statement", invariant.statement())
                .put("reason", invariant.reason())
                .put("checks", invariant.checks())
                .put("proofs", proofs.stream().map(ExplainCommand::json).toList()));
    }

    private static String describe(Proofs.Summary proof) {
        return "Proved on a model, " + proof.file() + ", under "
                + (proof.weak() ? "release and acquire" : "sequential consistency")
                + (proof.tied() ? ", and tied to the code by its traces: " : ", and tied to the code only by reading: ")
                + proof.claim() + " Assumed: " + proof.assumes();
    }

    private static Map<String, Object> json(Proofs.Summary proof) {
        return new TreeMap<>(Map.<String, Object>of(
                "file",
                proof.file(),
                "memory",
                proof.memory(),
                "tied",
                proof.tied(),
                "claim",
                proof.claim(),
                "assumes",
                proof.assumes()));
    }

    private static Invariant named(String name) {
        StringJoiner known = new StringJoiner(", ");
        for (Invariant invariant : Invariant.values()) {
            if (invariant.toString().equalsIgnoreCase(name.replace('_', '-'))) {
                return invariant;
            }
            known.add(invariant.toString());
        }
        throw new BadInput("gcref: unknown invariant '" + name + "'; the invariants are " + known);
    }
}
