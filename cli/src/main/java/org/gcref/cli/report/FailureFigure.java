package org.gcref.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Interleaving;
import org.gcref.models.oracle.Subject;
import org.gcref.models.report.Evidence;
import org.gcref.models.report.Extent;
import org.gcref.models.report.Scene;
import org.gcref.spec.Invariant;
import org.jsoup.nodes.Element;

/** A failure: what it violates, its graphs and layouts, and for a scenario its text and its interleaving. */
public final class FailureFigure {
    private static final int CONTEXT_LINES = 30;

    private FailureFigure() {}

    /** Says what is violated, and under that {@code about}, which says where the failure comes from. */
    public static Figure headline(Subject subject, Failure failure, String about) {
        return parent -> {
            Invariant invariant = failure.invariant();
            parent.appendElement("h2")
                    .addClass("failed")
                    .text(subject + ": "
                            + (invariant == null ? "an expectation is not met" : invariant + " is violated"));
            parent.appendElement("p").appendElement("b").text(Page.cut(about));
            code(failure.detail()).drawIn(parent);
            if (invariant != null) {
                Figure.paragraph(invariant.statement() + " " + invariant.reason())
                        .drawIn(parent);
            }
        };
    }

    public static Figure code(String text) {
        return parent -> parent.appendElement("p").appendElement("code").text(Page.cut(text));
    }

    /** The lines around the one that failed. */
    public static Figure scenario(Finding finding) {
        return parent -> {
            List<String> lines = finding.trial().program().lines();
            int failed = finding.failure().line();
            int first = Math.max(1, failed - CONTEXT_LINES);
            int last = Math.min(lines.size(), first + 2 * CONTEXT_LINES);
            parent.appendElement("h3").text(last - first + 1 < lines.size() ? "Part of the scenario" : "The scenario");
            Element list = parent.appendElement("ol").addClass("scenario").attr("start", Integer.toString(first));
            for (int line = first; line <= last; line++) {
                list.appendElement("li")
                        .addClass(line == failed ? "wrong" : "line")
                        .text(Page.cut(lines.get(line - 1)));
            }
        };
    }

    public static Figure scenes(Evidence evidence, Failure reported) {
        return parent -> {
            Scene after = evidence.after();
            parent.appendElement("h3").text("The graph at the failure");
            if (!evidence.failure().equals(reported)) {
                Figure.paragraph("The pictures are of a second run, which failed a little differently:")
                        .drawIn(parent);
                code(evidence.failure().detail()).drawIn(parent);
            }
            Figure.paragraph(verdict(after)).drawIn(parent);
            if (!after.actual().boxes().isEmpty()) {
                Element pair = parent.appendElement("div").addClass("pair");
                GraphFigure.of(after.expected(), after.actual()).forEach(graph -> graph.drawIn(pair));
            }
            parent.appendElement("h3").text("The heap's layout");
            Scene before = evidence.before();
            if (before == null) {
                Figure.paragraph("No collection had stopped the world and found the heap sound.")
                        .drawIn(parent);
            } else {
                new LayoutFigure("Before: as the last collection to find the heap sound began", before.layout())
                        .drawIn(parent);
            }
            new LayoutFigure(
                            "After: at the failure" + (after.stopped() ? "" : ", by regions that may be out of date"),
                            after.layout())
                    .drawIn(parent);
            LayoutFigure.legend(parent, List.of(Extent.Sort.values()));
        };
    }

    private static String verdict(Scene scene) {
        if (scene.actual().boxes().isEmpty()) {
            return "No object is reachable.";
        }
        long drawn = scene.expected().objects();
        return (scene.expected().differs() || scene.actual().differs()
                        ? "The differences are red and dashed."
                        : "No difference shows in the graph.")
                + (drawn < scene.objects()
                        ? String.format(Locale.ROOT, " Of %,d objects, %d are drawn.", scene.objects(), drawn)
                        : "")
                + (scene.stopped()
                        ? ""
                        : " This was not seen at a stop, so an operation or a collection may be half done.");
    }

    /** The two accesses of a data race, if it is one, and then every other line that a message names, with their text. */
    public static Figure lines(Finding finding, Map<String, String> sources) {
        return parent -> {
            Map<String, String> named = new LinkedHashMap<>();
            List<Map.Entry<String, String>> rows = new ArrayList<>();
            Exploration.Counterexample schedule = finding.schedule();
            if (schedule != null) {
                Interleaving steps = schedule.interleaving();
                steps.racing()
                        .forEach(access -> rows.add(Map.entry(
                                access.site(),
                                access.text() + " by " + steps.threads().get(access.thread()))));
            }
            // A range is a whole method.
            Pattern.compile("\\w+\\.java:\\d++(?!-)")
                    .matcher(finding.failure().detail())
                    .results()
                    .forEach(site -> named.put(site.group(), ""));
            rows.forEach(row -> named.remove(row.getKey()));
            named.forEach((site, what) -> rows.add(Map.entry(site, what)));
            if (!rows.isEmpty()) {
                parent.appendElement("h3").text("The lines");
                Element table = parent.appendElement("table").addClass("steps").addClass("lines");
                for (Map.Entry<String, String> each : rows) {
                    Element row = table.appendElement("tr");
                    row.appendElement("td")
                            .addClass(each.getValue().isEmpty() ? "line" : "wrong")
                            .text(each.getValue());
                    row.appendElement("td").text(each.getKey());
                    row.appendElement("td").appendElement("code").text(Page.cut(textAt(each.getKey(), sources)));
                }
            }
        };
    }

    private static String textAt(String site, Map<String, String> sources) {
        String[] parts = site.split(":", -1);
        return sources.entrySet().stream()
                .filter(file -> parts.length == 2 && ("/" + file.getKey()).endsWith("/" + parts[0]))
                .flatMap(file -> file.getValue().lines().skip(Math.max(0, Long.parseLong(parts[1]) - 1)))
                .findFirst()
                .orElse("")
                .strip();
    }

    public static Figure interleaving(Exploration.Counterexample schedule) {
        return parent -> {
            Interleaving steps = schedule.interleaving();
            parent.appendElement("h3").text("The interleaving");
            Figure.paragraph("Preemptions: " + schedule.preemptions() + ". Stale reads: " + schedule.staleReads()
                            + ". Words that only one thread touches are left out"
                            + (steps.isCut() ? ", and so are the earlier steps." : "."))
                    .drawIn(parent);
            Element table = parent.appendElement("table").addClass("steps");
            Element head = table.appendElement("tr");
            head.appendElement("th").text("step");
            steps.threads().forEach(thread -> head.appendElement("th").text(thread));
            head.appendElement("th").text("source");
            for (Interleaving.Step step : steps.steps()) {
                Element row = table.appendElement("tr");
                row.appendElement("td").text(Integer.toString(step.number()));
                steps.threads().forEach(thread -> row.appendElement("td"));
                row.child(1 + step.thread())
                        .addClass(step.races() || step.text().matches(".*(STALE|OVERWRITTEN)") ? "wrong" : "live")
                        .text(step.text());
                row.appendElement("td").text(step.site());
            }
        };
    }
}
