package org.gcref.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;

/**
 * Lines over the same points on the horizontal axis.
 *
 * @param ticks those points, with their labels
 * @param series each line's value at each tick
 * @param logarithmic whether the vertical axis is
 * @param marks vertical lines, with their labels
 */
public record Curves(
        String caption,
        Map<Double, String> ticks,
        Map<String, List<Double>> series,
        boolean logarithmic,
        Map<Double, String> marks)
        implements Figure {
    private static final double LEFT = 60;
    private static final double RIGHT = 620;
    private static final double TOP = 25;
    private static final double BOTTOM = 275;
    private static final double INSET = 20;
    private static final int COLOURS = 6;

    @Override
    public void drawIn(Element parent) {
        Element figure = parent.appendElement("figure");
        figure.appendElement("figcaption").text(caption);
        Element svg = Svg.canvas(figure, RIGHT + INSET, BOTTOM + 25, caption);
        List<Double> levels = levels();
        for (double level : levels) {
            double y = y(level, levels);
            Svg.line(svg, LEFT, y, RIGHT, y, "grid");
            Svg.text(
                    svg,
                    LEFT - 6,
                    y + 4,
                    "end",
                    new BigDecimal(level, new MathContext(3))
                            .stripTrailingZeros()
                            .toPlainString());
        }
        ticks.forEach((at, label) -> Svg.text(svg, x(at), BOTTOM + 18, "middle", label));
        marks.forEach((at, label) -> {
            Svg.line(svg, x(at), TOP - 5, x(at), BOTTOM, "mark");
            Svg.text(svg, x(at), TOP - 10, "middle", label);
        });
        Element legend = figure.appendElement("p").addClass("legend");
        List<Double> points = List.copyOf(new TreeMap<>(ticks).keySet());
        int number = 0;
        for (Map.Entry<String, List<Double>> line : series.entrySet()) {
            String colour = "series" + number++ % COLOURS;
            Element group = svg.appendElement("g").addClass(colour);
            StringJoiner path = new StringJoiner(" ");
            for (int point = 0; point < points.size(); point++) {
                double x = x(points.get(point));
                double y = y(line.getValue().get(point), levels);
                path.add(Svg.point(x, y));
                Svg.shape(group, "circle", Map.of("cx", x, "cy", y, "r", 3.5));
            }
            group.appendElement("polyline").attr("points", path.toString());
            legend.appendElement("i").addClass(colour);
            legend.appendText(line.getKey());
        }
    }

    /** Round values that span the lines: powers of ten, or even steps from zero. */
    private List<Double> levels() {
        DoubleSummaryStatistics values = series.values().stream()
                .flatMap(List::stream)
                .mapToDouble(value -> value)
                .filter(value -> value > 0 && Double.isFinite(value))
                .summaryStatistics();
        double most = values.getCount() == 0 ? 1 : values.getMax();
        if (logarithmic) {
            int lowest = (int) Math.floor(Math.log10(Math.min(most, values.getMin())));
            return IntStream.rangeClosed(lowest, (int) Math.floor(Math.log10(most)) + 1)
                    .mapToObj(power -> Math.pow(10, power))
                    .toList();
        }
        double unit = Math.pow(10, Math.floor(Math.log10(most)));
        double step = most < 2 * unit ? unit / 4 : most < 5 * unit ? unit : 2 * unit;
        return IntStream.rangeClosed(0, (int) (most / step) + 1)
                .mapToObj(level -> level * step)
                .toList();
    }

    private double x(double value) {
        DoubleSummaryStatistics span = Stream.concat(ticks.keySet().stream(), marks.keySet().stream())
                .mapToDouble(at -> at)
                .summaryStatistics();
        double share = (value - span.getMin()) / Math.max(Double.MIN_NORMAL, span.getMax() - span.getMin());
        return LEFT + INSET + share * (RIGHT - LEFT - 2 * INSET);
    }

    private double y(double value, List<Double> levels) {
        DoubleUnaryOperator scale = logarithmic ? Math::log10 : DoubleUnaryOperator.identity();
        double lowest = scale.applyAsDouble(levels.get(0));
        double span = scale.applyAsDouble(levels.get(levels.size() - 1)) - lowest;
        return BOTTOM - (scale.applyAsDouble(Math.max(value, levels.get(0))) - lowest) / span * (BOTTOM - TOP);
    }
}
