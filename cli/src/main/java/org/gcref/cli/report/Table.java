package org.gcref.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jsoup.nodes.Element;

/** Rows of text under a title, for the terminal and for the page. All columns but the first are aligned right. */
public final class Table implements Figure {
    private final String title;
    private final List<List<String>> rows = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    public Table(String title, List<String> columns) {
        this.title = title;
        rows.add(columns);
    }

    public Table(String title, String... columns) {
        this(title, List.of(columns));
    }

    public void add(List<String> cells) {
        rows.add(cells);
    }

    public void add(String... cells) {
        add(List.of(cells));
    }

    /** Adds a sentence below the rows. */
    public void note(String text) {
        notes.add(text);
    }

    /** A column without any cell is left out. */
    private List<List<String>> filled() {
        List<Integer> columns = IntStream.range(0, rows.get(0).size())
                .filter(column ->
                        rows.stream().skip(1).anyMatch(row -> !row.get(column).isEmpty()))
                .boxed()
                .toList();
        return rows.stream().map(row -> columns.stream().map(row::get).toList()).toList();
    }

    public List<String> lines() {
        List<List<String>> cells = filled();
        int[] widths = new int[cells.get(0).size()];
        cells.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        List<String> lines = new ArrayList<>(List.of(title + ":"));
        for (List<String> row : cells) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String gap = " ".repeat(widths[column] - row.get(column).length());
                line.add(column == 0 ? row.get(column) + gap : gap + row.get(column));
            }
            lines.add(line.toString().stripTrailing());
        }
        lines.addAll(notes);
        return lines;
    }

    public List<String> markdown() {
        List<List<String>> cells = new ArrayList<>(filled());
        cells.add(1, Collections.nCopies(cells.get(0).size(), "---"));
        List<String> lines = new ArrayList<>(List.of("### " + title, ""));
        cells.forEach(row -> lines.add("| " + String.join(" | ", row) + " |"));
        if (!notes.isEmpty()) {
            lines.add("");
            lines.addAll(notes);
        }
        return lines;
    }

    @Override
    public void drawIn(Element parent) {
        Figure.heading(title).drawIn(parent);
        Element table = parent.appendElement("table").addClass("figures");
        List<List<String>> cells = filled();
        for (int row = 0; row < cells.size(); row++) {
            Element line = table.appendElement("tr");
            for (String cell : cells.get(row)) {
                line.appendElement(row == 0 ? "th" : "td").text(cell);
            }
        }
        notes.forEach(note -> Figure.paragraph(note).drawIn(parent));
    }
}
