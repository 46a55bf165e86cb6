package org.gcref.cli.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.models.report.Drawing;
import org.jsoup.nodes.Element;

/**
 * A {@link Drawing} as boxes and arrows, from the roots down.
 *
 * @param columns the width of the grid, which the expected and the actual graph share
 */
record GraphFigure(String caption, Drawing drawing, int columns, int rows) implements Figure {
    private static final double WIDTH = 150;
    private static final double HEIGHT = 62;
    private static final double ROOT_HEIGHT = 22;
    private static final double GAP = 44;
    private static final double LINE = 14;
    private static final int LETTERS = 22;

    /** The two graphs of a scene, on one grid. */
    static List<Figure> of(Drawing expected, Drawing actual) {
        List<Drawing.Place> places = Stream.concat(expected.boxes().stream(), actual.boxes().stream())
                .map(Drawing.Box::place)
                .toList();
        int columns = 1 + places.stream().mapToInt(Drawing.Place::column).max().orElse(0);
        int rows = 1 + places.stream().mapToInt(Drawing.Place::row).max().orElse(0);
        return List.of(
                new GraphFigure("Expected", expected, columns, rows), new GraphFigure("Actual", actual, columns, rows));
    }

    private static double left(Drawing.Place place) {
        return 2 + place.column() * (WIDTH + GAP);
    }

    private static double bottom(int row) {
        return 2 + ROOT_HEIGHT + row * (HEIGHT + GAP);
    }

    private static double top(int row) {
        return bottom(row) - (row == 0 ? ROOT_HEIGHT : HEIGHT);
    }

    @Override
    public void drawIn(Element parent) {
        Element figure = parent.appendElement("figure").addClass("graph");
        figure.appendElement("figcaption").text(caption);
        Element svg = Svg.canvas(figure, columns * (WIDTH + GAP) + GAP, bottom(rows - 1) + GAP, caption + " graph");
        drawing.boxes().forEach(box -> drawBox(svg, box));
        for (Drawing.Box box : drawing.boxes()) {
            List<Drawing.Arrow> arrows = drawing.arrows().stream()
                    .filter(arrow -> arrow.from().equals(box.place()))
                    .toList();
            for (int port = 0; port < arrows.size(); port++) {
                drawArrow(svg, arrows.get(port), (port + 1.0) / (arrows.size() + 1));
            }
        }
    }

    private static void drawBox(Element svg, Drawing.Box box) {
        int row = box.place().row();
        double x = left(box.place());
        Element group = svg.appendElement("g").addClass(box.differs() ? "wrong" : row == 0 ? "root" : "object");
        group.appendElement("title").text(String.join("\n", box.lines()));
        Svg.shape(
                group,
                "rect",
                Map.of(
                        "x",
                        x,
                        "y",
                        top(row),
                        "width",
                        WIDTH,
                        "height",
                        bottom(row) - top(row),
                        "rx",
                        row == 0 ? 11.0 : 3));
        double y = (top(row) + bottom(row) - LINE * (box.lines().size() - 1)) / 2 + 4;
        for (String line : box.lines()) {
            Svg.text(group, x + WIDTH / 2, y, "middle", shortened(line));
            y += LINE;
        }
    }

    private static String shortened(String line) {
        int length = line.codePointCount(0, line.length());
        return length <= LETTERS
                ? line
                : line.substring(0, line.offsetByCodePoints(0, LETTERS / 2 - 1)) + "…"
                        + line.substring(line.offsetByCodePoints(0, length - LETTERS / 2));
    }

    /** A pointer leaves from the bottom. It enters the next row from above, and any other through the gap on the right. */
    private static void drawArrow(Element svg, Drawing.Arrow arrow, double port) {
        Element group = svg.appendElement("g").addClass("arrow").addClass(arrow.differs() ? "wrong" : "right");
        int row = arrow.to().row();
        double x = left(arrow.from()) + port * WIDTH;
        double y = bottom(arrow.from().row());
        String path = "M" + Svg.point(x, y);
        String head;
        if (row == arrow.from().row() + 1) {
            double end = left(arrow.to()) + port * WIDTH;
            double tip = top(row);
            path += "C" + Svg.point(x, y + GAP / 2) + " " + Svg.point(end, tip - GAP * 0.7) + " "
                    + Svg.point(end, tip - 6);
            head = Svg.point(end, tip) + " " + Svg.point(end - 4, tip - 8) + " " + Svg.point(end + 4, tip - 8);
        } else {
            double tip = left(arrow.to()) + WIDTH;
            double lane = tip + 12 + port * (GAP - 18);
            double end = top(row) + HEIGHT * (1 - port);
            path += "V" + Svg.number(y + 16 + (1 - port) * 14) + "H" + Svg.number(lane) + "V" + Svg.number(end) + "H"
                    + Svg.number(tip + 6);
            head = Svg.point(tip, end) + " " + Svg.point(tip + 8, end - 4) + " " + Svg.point(tip + 8, end + 4);
        }
        group.appendElement("path").attr("d", path);
        group.appendElement("polygon").attr("points", head);
        Svg.text(group, x - 3, y + 12, "end", arrow.label());
    }
}
