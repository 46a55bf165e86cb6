package org.gcref.models.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.ObjectPath;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;

/** Draws the chosen objects twice: as the reference has them, and as the heap does. */
final class DrawingBuilder {
    /** The most pointers that are drawn from one object, and the most roots. Wrong ones come first. */
    private static final int MOST_LINKS = 8;

    private final Pairing pairing;
    private final HeapImage image;
    private final Drawing expected = new Drawing(new ArrayList<>(), new ArrayList<>());
    private final Drawing actual = new Drawing(new ArrayList<>(), new ArrayList<>());
    private final Map<ObjectPath, Drawing.Place> places = new LinkedHashMap<>();

    /** The places of what wrong pointers lead to, by address. */
    private final Map<Long, Drawing.Place> strays = new HashMap<>();

    private final Map<Integer, Integer> rowLengths = new HashMap<>();

    private DrawingBuilder(Pairing pairing, HeapImage image) {
        this.pairing = pairing;
        this.image = image;
    }

    static DrawingBuilder of(Pairing pairing, List<ObjectPath> shown, HeapImage image) {
        DrawingBuilder builder = new DrawingBuilder(pairing, image);
        List<Integer> depths = shown.stream().map(item -> item.depth).distinct().toList();
        shown.forEach(item -> builder.places.put(item, builder.nextIn(1 + depths.indexOf(item.depth))));
        builder.drawn(pairing.rootLinks()).forEach(builder::drawRoot);
        builder.places.forEach(builder::drawObject);
        return builder;
    }

    Drawing expected() {
        return expected;
    }

    Drawing actual() {
        return actual;
    }

    private Drawing.Place nextIn(int row) {
        int column = rowLengths.getOrDefault(row, 0);
        rowLengths.put(row, column + 1);
        return new Drawing.Place(row, column);
    }

    private Drawing.@Nullable Place placeOf(@Nullable ObjectPath item) {
        return item == null ? null : places.get(item);
    }

    private List<Pairing.Link> drawn(Stream<Pairing.Link> links) {
        List<Pairing.Link> all = links.filter(
                        link -> link.expected() == null ? link.differs() : placeOf(link.expected()) != null)
                .toList();
        Set<Pairing.Link> kept = all.stream()
                .sorted(Comparator.comparing(link -> !link.differs()))
                .limit(MOST_LINKS)
                .collect(Collectors.toSet());
        return all.stream().filter(kept::contains).toList();
    }

    private void drawRoot(Pairing.Link link) {
        Drawing.Box box = new Drawing.Box(nextIn(0), List.of(link.label()), link.differs());
        expected.boxes().add(box);
        actual.boxes().add(box);
        drawLink(box.place(), "", link);
    }

    private void drawObject(ObjectPath item, Drawing.Place place) {
        List<Pairing.Link> links = drawn(pairing.links(item));
        long hidden = pairing.links(item)
                        .filter(link -> link.differs() || link.expected() != null)
                        .count()
                - links.size();
        RawHeap heap = image.heap();
        Node node = item.node;
        String name = pairing.nameOf(item);
        long address = pairing.addressOf(item);
        boolean differs = !pairing.isEqual(item, address);
        int word = heap.hasShape(node, address) ? Math.max(0, heap.wrongDatum(node, address)) : 0;
        expected.boxes()
                .add(new Drawing.Box(place, lines(name, node.header(), word, () -> node.data(word), hidden), differs));
        if (address != Addresses.NULL) {
            LongSupplier datum = () -> heap.word(address + 1 + word);
            List<String> found = lines(name + " at " + address, Header.shape(heap.word(address)), word, datum, hidden);
            actual.boxes().add(new Drawing.Box(place, found, differs));
        }
        links.forEach(link -> drawLink(place, link.label(), link));
    }

    private static List<String> lines(String name, long header, int word, LongSupplier datum, long hidden) {
        List<String> lines = new ArrayList<>(List.of(name, Header.describe(header)));
        if (word < Header.dataWords(header) && !Header.is(header, Kind.WEAK)) {
            lines.add(":" + word + " = " + datum.getAsLong());
        }
        if (hidden > 0) {
            lines.add(hidden + (hidden == 1 ? " pointer" : " pointers") + " not drawn");
        }
        return lines;
    }

    private void drawLink(Drawing.Place from, String label, Pairing.Link link) {
        Drawing.Place due = placeOf(link.expected());
        if (due != null) {
            expected.arrows().add(new Drawing.Arrow(from, due, label, link.differs()));
        }
        if (link.actual().isPresent()) {
            Drawing.Place to = due != null && !link.differs() ? due : wrongTarget(from, link);
            actual.arrows().add(new Drawing.Arrow(from, to, label, link.differs()));
        }
    }

    /** Where a wrong pointer leads: to another object, or to a box that says what is there. */
    private Drawing.Place wrongTarget(Drawing.Place from, Pairing.Link link) {
        long address = link.actual().orElseThrow();
        ObjectPath other = pairing.at(address);
        Drawing.Place known = other != null && places.containsKey(other) ? places.get(other) : strays.get(address);
        if (known != null) {
            return known;
        }
        ObjectPath lost = link.expected();
        Drawing.Place vacant = lost != null && pairing.addressOf(lost) == Addresses.NULL ? places.get(lost) : null;
        Drawing.Place place = vacant != null && !strays.containsValue(vacant) ? vacant : nextIn(from.row() + 1);
        strays.put(address, place);
        List<String> lines = address == Addresses.NULL
                ? List.of("null")
                : List.of((other == null ? "" : pairing.nameOf(other) + " ") + "at " + address, describe(address));
        actual.boxes().add(new Drawing.Box(place, lines, true));
        return place;
    }

    private String describe(long address) {
        return image.headerAt(address) != 0
                ? Header.describe(image.headerAt(address))
                : image.regionWith(address)
                        .map(region -> region.use() == Region.Use.OBJECTS
                                ? "no header is there"
                                : "in " + Extent.Sort.of(region.use()) + " space")
                        .orElse(image.heap().holds(address, 1) ? "no object" : "outside the heap");
    }
}
