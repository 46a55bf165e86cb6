package org.gcref.cli.report;

import java.util.List;
import java.util.Locale;
import org.gcref.models.report.Extent;
import org.jsoup.nodes.Element;

/** A heap's {@link Extent extents} in address order. A cell's width grows with the logarithm of its words. */
record LayoutFigure(String caption, List<Extent> extents) implements Figure {
    @Override
    public void drawIn(Element parent) {
        Element figure = parent.appendElement("figure");
        figure.appendElement("figcaption").text(caption);
        if (extents.isEmpty()) {
            Figure.paragraph("The collector could not list its regions at this moment.")
                    .drawIn(figure);
        }
        Element strip = figure.appendElement("div").addClass("extents");
        for (Extent extent : extents) {
            long words = extent.end() - extent.start();
            Element cell = strip.appendElement("div")
                    .addClass(extent.sort().toString())
                    .attr("style", "min-width:" + Svg.number(2 + Math.log((double) words)) + "em");
            cell.appendElement("small").text(Long.toString(extent.start()));
            cell.appendElement("b").text(extent.name().isEmpty() ? describe(extent) : extent.name());
            cell.appendElement("small").text(String.format(Locale.ROOT, "%,d word%s", words, words == 1 ? "" : "s"));
        }
    }

    private static String describe(Extent extent) {
        return switch (extent.sort()) {
            case LIVE, WRONG, UNREACHED -> String.format(Locale.ROOT, "%,d %s", extent.count(), extent.sort());
            default -> extent.sort().toString();
        };
    }

    static void legend(Element parent, List<Extent.Sort> sorts) {
        Element legend = parent.appendElement("p").addClass("legend");
        for (Extent.Sort sort : sorts) {
            legend.appendElement("i").addClass(sort.toString());
            legend.appendText(sort.toString());
        }
    }
}
