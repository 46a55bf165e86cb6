package org.gcref.cli;

import java.util.List;
import java.util.StringJoiner;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.BaseCommand;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Invariant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code gcref explain}. */
@Command(name = "explain", description = "Gives an invariant's statement, reason and checks.")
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
            output.text("");
            output.row(new Output.Row()
                    .put("invariant", invariant.toString())
                    .put("statement", invariant.statement())
                    .put("reason", invariant.reason())
                    .put("checks", invariant.checks()));
        }
        return Status.PASS;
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
