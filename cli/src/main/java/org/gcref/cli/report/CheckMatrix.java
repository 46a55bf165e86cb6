package org.gcref.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Failure;
import org.gcref.spec.Invariant;
import org.jsoup.nodes.Element;

/** Collectors against judges, and against invariants. */
public record CheckMatrix(List<Column> columns) implements Figure {
    /**
     * One collector's result.
     *
     * @param applicable the invariants that it is held to
     * @param failure as it was shrunk; null if there is none
     */
    public record Column(
            String collector,
            String verdict,
            Gate.Report report,
            Set<Invariant> applicable,
            @Nullable Failure failure) {}

    private record Cell(String style, String text) {}

    private static final Cell NONE = new Cell("none", "");

    @Override
    public void drawIn(Element parent) {
        Element judges = table(
                parent, "Judges", "The trials that each judge passed. The first failure ends a collector's check.");
        addRow(judges, "verdict", "", column -> new Cell(column.verdict(), column.verdict()));
        for (Judge judge : Judge.values()) {
            addRow(judges, judge.toString(), "", column -> cell(column, judge));
        }
        Element invariants = table(
                parent,
                "Invariants",
                "✓ no trial violated it; ✗ violated; ? the check did not finish; blank, the collector is not held to it.");
        for (Invariant invariant : Invariant.values()) {
            addRow(invariants, invariant.toString(), invariant.statement(), column -> cell(column, invariant));
        }
    }

    private Element table(Element parent, String heading, String key) {
        Figure.heading(heading).drawIn(parent);
        Figure.paragraph(key).drawIn(parent);
        Element table = parent.appendElement("table").addClass("matrix");
        Element head = table.appendElement("tr");
        head.appendElement("th");
        columns.forEach(column -> head.appendElement("th").text(column.collector()));
        return table;
    }

    private void addRow(Element table, String name, String meaning, Function<Column, Cell> cells) {
        Element row = table.appendElement("tr");
        row.appendElement("th").attr("title", meaning).text(name);
        columns.stream()
                .map(cells)
                .forEach(cell -> row.appendElement("td").addClass(cell.style()).text(cell.text()));
    }

    private static Cell cell(Column column, Judge judge) {
        long passed =
                column.report().passed().getOrDefault(judge, Gate.Tally.NONE).trials();
        String count = String.format(Locale.ROOT, "%,d", passed);
        Gate.Failed failed = column.report().failed();
        if (failed != null && failed.judge() == judge) {
            return new Cell("fail", "✗ after " + count);
        }
        return passed == 0 ? NONE : new Cell("pass", count);
    }

    private static Cell cell(Column column, Invariant invariant) {
        Failure failure = column.failure();
        if (failure != null && failure.invariant() == invariant) {
            return new Cell("fail", "✗");
        }
        if (!column.applicable().contains(invariant)) {
            return NONE;
        }
        return column.verdict().equals("pass") ? new Cell("pass", "✓") : new Cell("inconclusive", "?");
    }
}
