package org.gcref.cli.report;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.jsoup.nodes.Element;

/**
 * A bar for each row.
 *
 * @param goal where a line is drawn across them, if anywhere
 */
public record Bars(String caption, List<Bar> bars, OptionalDouble goal) implements Figure {
    /** One row. Its {@code series}, from 0, picks the colour. */
    public record Bar(String label, double value, String text, int series) {}

    @Override
    public void drawIn(Element parent) {
        double most = DoubleStream.concat(bars.stream().mapToDouble(Bar::value), goal.stream())
                .reduce(Double.MIN_NORMAL, Math::max);
        Element figure = parent.appendElement("figure");
        figure.appendElement("figcaption").text(caption);
        Element grid = figure.appendElement("div").addClass("rows");
        for (Bar bar : bars) {
            grid.appendElement("span").text(bar.label());
            Element track = grid.appendElement("div").addClass("track");
            track.appendElement("div")
                    .addClass("bar")
                    .addClass("series" + bar.series())
                    .attr("style", "width:" + Svg.number(100 * bar.value() / most) + "%");
            goal.ifPresent(at -> track.appendElement("div")
                    .addClass("goal")
                    .attr("style", "left:" + Svg.number(100 * at / most) + "%"));
            grid.appendElement("span").text(bar.text());
        }
    }
}
