package org.gcref.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.claims.Range;
import org.jsoup.nodes.Element;

/** Measurements with their intervals, each on a scale of its own, against the range that a claim allows. */
public record Estimates(List<Row> rows) implements Figure {
    private static final double WIDTH = 420;
    private static final double INSET = 12;
    private static final double MIDDLE = 11;

    /**
     * One claim.
     *
     * @param origin a value that the scale always shows, such as the ratio 1
     * @param figure the paper's, if it has one
     * @param style the class that colours the verdict
     */
    public record Row(
            String label,
            Interval measured,
            Range holds,
            double origin,
            OptionalDouble figure,
            String text,
            String verdict,
            String style) {}

    @Override
    public void drawIn(Element parent) {
        Element figure = parent.appendElement("figure");
        figure.appendElement("figcaption")
                .text("The dot is our measurement, and the line its 95% interval. The diamond is the paper's figure,"
                        + " the claim holds in the green band, and the dashes mark zero. Each row has its own scale.");
        Element table = figure.appendElement("table").addClass("estimates");
        for (Row row : rows) {
            Element line = table.appendElement("tr");
            line.appendElement("td").text(row.label());
            draw(row, Svg.canvas(line.appendElement("td"), WIDTH, 2 * MIDDLE, row.text()));
            line.appendElement("td").text(row.text());
            line.appendElement("td").addClass(row.style()).text(row.verdict());
        }
    }

    private static void draw(Row row, Element svg) {
        Interval measured = row.measured();
        DoubleSummaryStatistics span = DoubleStream.concat(
                        row.figure().stream(),
                        DoubleStream.of(
                                row.origin(),
                                measured.estimate(),
                                measured.low(),
                                measured.high(),
                                row.holds().low(),
                                row.holds().high()))
                .filter(Double::isFinite)
                .summaryStatistics();
        double scale = (WIDTH - 2 * INSET) / Math.max(1e-9, span.getMax() - span.getMin());
        // What is infinite goes to the edge.
        DoubleUnaryOperator x = value -> Math.max(0, Math.min(WIDTH, INSET + (value - span.getMin()) * scale));
        double from = x.applyAsDouble(row.holds().low());
        Svg.shape(
                svg,
                "rect",
                Map.of("x", from, "width", x.applyAsDouble(row.holds().high()) - from, "height", 2 * MIDDLE));
        Svg.line(svg, x.applyAsDouble(row.origin()), 0, x.applyAsDouble(row.origin()), 2 * MIDDLE, "mark");
        row.figure().ifPresent(figure -> {
            double at = x.applyAsDouble(figure);
            svg.appendElement("polygon")
                    .attr(
                            "points",
                            String.join(
                                    " ",
                                    Svg.point(at - 7, MIDDLE),
                                    Svg.point(at, MIDDLE - 7),
                                    Svg.point(at + 7, MIDDLE),
                                    Svg.point(at, MIDDLE + 7)));
        });
        Svg.line(svg, x.applyAsDouble(measured.low()), MIDDLE, x.applyAsDouble(measured.high()), MIDDLE, "interval");
        Svg.shape(svg, "circle", Map.of("cx", x.applyAsDouble(measured.estimate()), "cy", MIDDLE, "r", 4.0));
    }
}
