package org.gcref.cli.report;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jsoup.nodes.Element;

/** The few things that every drawing needs. */
final class Svg {
    private Svg() {}

    static Element canvas(Element parent, double width, double height, String description) {
        Element svg = shape(parent, "svg", Map.of("width", width, "height", height));
        return svg.attr("role", "img").attr("aria-label", description);
    }

    static Element shape(Element parent, String tag, Map<String, Double> sizes) {
        Element shape = parent.appendElement(tag);
        new TreeMap<>(sizes).forEach((name, value) -> shape.attr(name, number(value)));
        return shape;
    }

    static Element text(Element parent, double x, double y, String anchor, String text) {
        return shape(parent, "text", Map.of("x", x, "y", y))
                .attr("text-anchor", anchor)
                .text(text);
    }

    static void line(Element parent, double x1, double y1, double x2, double y2, String style) {
        shape(parent, "line", Map.of("x1", x1, "y1", y1, "x2", x2, "y2", y2)).addClass(style);
    }

    static String number(double value) {
        return String.format(Locale.ROOT, "%.1f", value);
    }

    static String point(double x, double y) {
        return number(x) + "," + number(y);
    }
}
