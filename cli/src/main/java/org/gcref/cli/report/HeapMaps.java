package org.gcref.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gcref.models.report.Extent;
import org.gcref.models.report.HeapMap;
import org.jsoup.nodes.Element;

/** Each collector's whole heap as a strip, coloured by the order in which a walk from the roots meets its objects. */
public record HeapMaps(Map<String, HeapMap> maps) implements Figure {
    @Override
    public void drawIn(Element parent) {
        Element figure = parent.appendElement("figure");
        figure.appendElement("figcaption")
                .text(
                        "Each heap from its first word to its last, sampled. A live object is dark blue if a breadth-first"
                                + " walk from the roots meets it early, and yellow if late.");
        Element grid = figure.appendElement("div").addClass("rows");
        maps.forEach((name, map) -> {
            grid.appendElement("span").text(name);
            Element track = grid.appendElement("div").addClass("track").addClass("map");
            for (HeapMap.Sample sample : map.samples()) {
                Element stripe = track.appendElement("i").addClass(sample.sort().toString());
                if (sample.sort() == Extent.Sort.LIVE) {
                    stripe.attr("style", "background:" + Shares.ramp(sample.order()));
                }
            }
            grid.appendElement("span").text(String.format(Locale.ROOT, "%,d words", map.words()));
        });
        LayoutFigure.legend(figure, List.of(Extent.Sort.FREE, Extent.Sort.RESERVE, Extent.Sort.WASTE));
    }
}
