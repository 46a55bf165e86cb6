package org.gcref.models.scene;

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
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/** Draws the chosen objects twice: as the reference has them, and as the heap does. */
final class Sketch {
    /** The most pointers that are drawn from one object, and the most roots. Wrong ones come first. */
    private static final int MOST_LINKS = 8;

    private final Pairing pairing;
    private final HeapScan heap;
    private final Drawing expected = new Drawing(new ArrayList<>(), new ArrayList<>());
    private final Drawing actual = new Drawing(new ArrayList<>(), new ArrayList<>());
    private final Map<Item, Drawing.Place> places = new LinkedHashMap<>();

    /** The places of what wrong pointers lead to, by address. */
    private final Map<Long, Drawing.Place> strays = new HashMap<>();

    private final Map<Integer, Integer> rowLengths = new HashMap<>();

    private Sketch(Pairing pairing, HeapScan heap) {
        this.pairing = pairing;
        this.heap = heap;
    }

    static Sketch of(Pairing pairing, List<Item> shown, HeapScan heap) {
        Sketch sketch = new Sketch(pairing, heap);
        List<Integer> depths = shown.stream().map(item -> item.depth).distinct().toList();
        shown.forEach(item -> sketch.places.put(item, sketch.nextIn(1 + depths.indexOf(item.depth))));
        sketch.drawn(pairing.rootLinks()).forEach(sketch::drawRoot);
        sketch.places.forEach(sketch::drawObject);
        return sketch;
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

    private Drawing.@Nullable Place placeOf(@Nullable Item item) {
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

    private void drawObject(Item item, Drawing.Place place) {
        List<Pairing.Link> links = drawn(pairing.links(item));
        long hidden = pairing.links(item)
                        .filter(link -> link.differs() || link.expected() != null)
                        .count()
                - links.size();
        boolean differs = !pairing.isEqual(item, item.address);
        int word = pairing.wrongDatum(item, item.address).orElse(0);
        Node node = item.node;
        expected.boxes()
                .add(new Drawing.Box(
                        place, lines(item.name(), node.header(), word, () -> node.data(word), hidden), differs));
        if (item.address != Addresses.NULL) {
            String name = item.name() + " at " + item.address;
            LongSupplier datum = () -> heap.word(item.address + 1 + word);
            actual.boxes()
                    .add(new Drawing.Box(
                            place, lines(name, Header.shape(heap.word(item.address)), word, datum, hidden), differs));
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
        Item other = pairing.at(address);
        Drawing.Place known = other != null && places.containsKey(other) ? places.get(other) : strays.get(address);
        if (known != null) {
            return known;
        }
        Item lost = link.expected();
        Drawing.Place vacant = lost != null && lost.address == Addresses.NULL ? places.get(lost) : null;
        Drawing.Place place = vacant != null && !strays.containsValue(vacant) ? vacant : nextIn(from.row() + 1);
        strays.put(address, place);
        List<String> lines = address == Addresses.NULL
                ? List.of("null")
                : List.of((other == null ? "" : other.name() + " ") + "at " + address, heap.describe(address));
        actual.boxes().add(new Drawing.Box(place, lines, true));
        return place;
    }
}
