package org.gcref.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.gcref.stress.bench.Interval;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** Ratios as bars with their intervals, in groups. It carries its own colours, so it can also be a file. */
public record RatioChart(String title, List<Bar> bars) implements Figure {
    private static final double LABELS = 400;
    private static final double PLOT = 340;
    private static final double WIDTH = LABELS + PLOT + 60;
    private static final double TOP = 50;
    private static final double ROW = 18;

    /** Neighbours with the same {@code group} have one label for it. */
    public record Bar(String group, String label, Interval ratio) {}

    /** The text of an SVG file. */
    public String file() {
        Document document = new Document("");
        document.outputSettings().syntax(Document.OutputSettings.Syntax.xml);
        return draw(document).attr("xmlns", "http://www.w3.org/2000/svg").outerHtml() + "\n";
    }

    @Override
    public void drawIn(Element parent) {
        draw(parent.appendElement("figure"));
    }

    private Element draw(Element parent) {
        double height = TOP
                + ROW * (bars.size() + bars.stream().map(Bar::group).distinct().count() / 2.0);
        double most =
                1.15 * bars.stream().mapToDouble(bar -> bar.ratio().estimate()).reduce(1, Math::max);
        DoubleUnaryOperator x = ratio -> LABELS + PLOT * Math.min(1, ratio / most);
        Element svg = Svg.canvas(parent, WIDTH, height, title)
                .attr("font-family", "sans-serif")
                .attr("font-size", "12");
        Svg.shape(svg, "rect", Map.of("width", WIDTH, "height", height)).attr("fill", "#fff");
        Svg.text(svg, 10, 20, "start", title).attr("font-weight", "bold");
        double y = TOP - ROW / 2;
        String group = "";
        for (Bar bar : bars) {
            if (!bar.group().equals(group)) {
                group = bar.group();
                y += ROW / 2;
                Svg.text(svg, 10, y + 12, "start", group);
            }
            Interval ratio = bar.ratio();
            Svg.text(svg, LABELS - 6, y + 12, "end", bar.label());
            Svg.shape(
                            svg,
                            "rect",
                            Map.of(
                                    "x",
                                    LABELS,
                                    "y",
                                    y + 1,
                                    "width",
                                    x.applyAsDouble(ratio.estimate()) - LABELS,
                                    "height",
                                    ROW - 4))
                    .attr("fill", ratio.estimate() > 1 ? "#f0b066" : "#7fb0dc");
            if (ratio.isBounded()) {
                line(svg, x.applyAsDouble(ratio.low()), y + 8, x.applyAsDouble(ratio.high()), y + 8);
            }
            Svg.text(svg, WIDTH - 10, y + 12, "end", String.format(Locale.ROOT, "%.2f", ratio.estimate()));
            y += ROW;
        }
        line(svg, x.applyAsDouble(1), TOP - 6, x.applyAsDouble(1), y).attr("stroke-dasharray", "4 3");
        Svg.text(svg, x.applyAsDouble(1), TOP - 10, "middle", "the peer");
        return svg;
    }

    private static Element line(Element svg, double x1, double y1, double x2, double y2) {
        return Svg.shape(svg, "line", Map.of("x1", x1, "y1", y1, "x2", x2, "y2", y2))
                .attr("stroke", "#1c2128");
    }
}
