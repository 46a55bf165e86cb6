package org.gcref.cli.report;

import java.util.List;
import java.util.Map;
import org.jsoup.nodes.Element;

/** For each row, a bar that is cut into the shares of some ordered parts. */
public record Shares(String caption, List<String> parts, Map<String, List<Long>> rows) implements Figure {
    @Override
    public void drawIn(Element parent) {
        Element figure = parent.appendElement("figure");
        figure.appendElement("figcaption").text(caption);
        Element grid = figure.appendElement("div").addClass("rows");
        rows.forEach((label, counts) -> {
            long all = Math.max(1, counts.stream().mapToLong(count -> count).sum());
            grid.appendElement("span").text(label);
            Element track = grid.appendElement("div").addClass("track");
            for (int part = 0; part < parts.size(); part++) {
                String percent = Svg.number(100.0 * counts.get(part) / all) + "%";
                track.appendElement("div")
                        .addClass("bar")
                        .attr("style", "width:" + percent + ";background:" + colour(part))
                        .attr("title", parts.get(part) + ": " + percent);
            }
            grid.appendElement("span").text(Svg.number(100.0 * counts.get(0) / all) + "% " + parts.get(0));
        });
        Element legend = figure.appendElement("p").addClass("legend");
        for (int part = 0; part < parts.size(); part++) {
            legend.appendElement("i").attr("style", "background:" + colour(part));
            legend.appendText(parts.get(part));
        }
    }

    private String colour(int part) {
        return ramp((double) part / Math.max(1, parts.size() - 1));
    }

    /** From dark blue at 0 to light yellow at 1, so that the order also shows without colour. */
    static String ramp(double share) {
        return "hsl(" + Math.round(240 - 190 * share) + ",65%," + Math.round(28 + 40 * share) + "%)";
    }
}
