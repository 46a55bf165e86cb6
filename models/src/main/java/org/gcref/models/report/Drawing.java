package org.gcref.models.report;

import java.util.List;

/** A graph on a grid, with the roots in row 0. An object has the same place in the expected and the actual one. */
public record Drawing(List<Box> boxes, List<Arrow> arrows) {
    /** A place on the grid. */
    public record Place(int row, int column) {}

    /** A root, an object, or what a pointer leads to instead of one. The first line is its name. */
    public record Box(Place place, List<String> lines, boolean differs) {}

    /** A pointer, labelled with its field. */
    public record Arrow(Place from, Place to, String label, boolean differs) {}

    public boolean differs() {
        return boxes.stream().anyMatch(Box::differs) || arrows.stream().anyMatch(Arrow::differs);
    }

    /** How many objects it shows. */
    public long objects() {
        return boxes.stream().filter(box -> box.place().row() > 0).count();
    }
}
