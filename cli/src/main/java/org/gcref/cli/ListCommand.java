package org.gcref.cli;

import java.util.ArrayList;
import java.util.List;
import org.gcref.cli.base.BaseCommand;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code gcref list}. */
@Command(name = "list", description = "Lists the collectors, with their guarantees and options.")
final class ListCommand extends BaseCommand {
    @Mixin
    private Selection selection = new Selection();

    @Override
    protected Status run(Output output) {
        for (Subject subject : selection.subjects()) {
            Guarantees guarantees = subject.guarantees();
            List<String> layouts =
                    guarantees.layouts().stream().map(Layout::toString).toList();
            long usual =
                    Math.round(100.0 * guarantees.shareOf(Scenario.DEFAULT_HEAP_WORDS) / Scenario.DEFAULT_HEAP_WORDS);
            Layout minor = guarantees.minorLayout();
            output.text(subject.name());
            output.text(Output.wrap(subject.collector().summary(), 2));
            output.text("  Layout: " + String.join(" or ", layouts)
                    + (minor == Layout.UNSPECIFIED ? "" : "; " + minor + " after a minor collection")
                    + ". Live share of the heap: " + guarantees.sharePercent() + "%"
                    + (guarantees.blockWords(Scenario.DEFAULT_HEAP_WORDS).isPresent()
                            ? ", counted in occupied blocks."
                            : usual < guarantees.sharePercent()
                                    ? ", but " + usual + "% of one of the default size."
                                    : "."));
            List<String> features =
                    guarantees.features().stream().map(Feature::toString).toList();
            output.text("  Supports: " + (features.isEmpty() ? "the core operations only" : String.join(", ", features))
                    + ".");
            List<Output.Row> options = new ArrayList<>();
            for (Option option : subject.collector().options()) {
                output.text("  --set " + option.key() + "=" + subject.settings().text(option) + "  (" + option.allowed()
                        + ")");
                output.text(Output.wrap(option.description(), 6));
                options.add(new Output.Row()
                        .put("key", option.key())
                        .put("default", option.defaultValue())
                        .put("allowed", option.allowed())
                        .put("description", option.description()));
            }
            output.text("");
            output.row(new Output.Row()
                    .put("collector", subject.name())
                    .put("summary", subject.collector().summary())
                    .put("layouts", layouts)
                    .put("sharePercent", guarantees.sharePercent())
                    .put("features", features)
                    .putAll("options", options));
        }
        return Status.PASS;
    }
}
