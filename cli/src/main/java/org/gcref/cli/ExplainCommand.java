package org.gcref.cli;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.BaseCommand;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.program.BadInput;
import org.gcref.models.report.Proofs;
import org.gcref.spec.Invariant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code gcref explain}. */
@Command(name = "explain", description = "Gives an invariant's statement, reason, checks and proofs.")
final class ExplainCommand extends BaseCommand {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = "An invariant. Without one, all are explained.")
    private @Nullable String name;

    @Override
    protected Status run(Output output) {
        for (Invariant invariant : name == null ? List.of(Invariant.values()) : List.of(named(name))) {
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
        return Status.PASS;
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
