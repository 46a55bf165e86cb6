package org.gcref.models.report;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.oracle.state.ObjectPath;

/** Chooses the objects to draw: all of a small graph, and of a large one those around its first differences. */
final class ObjectSelection {
    static final int MOST_OBJECTS = 16;
    private static final int MOST_DIFFERENCES = 3;
    private static final int ANCESTORS = 2;

    private ObjectSelection() {}

    /** Breadth first. */
    static List<ObjectPath> on(Pairing pairing) {
        Set<ObjectPath> chosen = new LinkedHashSet<>();
        List<ObjectPath> wrong = pairing.items().stream()
                .filter(pairing::isWrong)
                .limit(MOST_DIFFERENCES)
                .toList();
        chosen.addAll(wrong);
        chosen.addAll(targets(pairing.rootLinks().filter(Pairing.Link::differs)));
        wrong.forEach(item -> chosen.addAll(targets(pairing.links(item).filter(Pairing.Link::differs))));
        for (ObjectPath item : wrong) {
            for (ObjectPath above = item.parent;
                    above != null && item.depth - above.depth <= ANCESTORS;
                    above = above.parent) {
                chosen.add(above);
            }
        }
        wrong.forEach(item -> chosen.addAll(targets(pairing.links(item))));
        if (chosen.isEmpty() || pairing.items().size() <= MOST_OBJECTS) {
            pairing.items().stream().limit(MOST_OBJECTS).forEach(chosen::add);
        }
        Set<ObjectPath> kept = chosen.stream().limit(MOST_OBJECTS).collect(Collectors.toSet());
        return pairing.items().stream().filter(kept::contains).toList();
    }

    private static List<ObjectPath> targets(Stream<Pairing.Link> links) {
        return links.flatMap(link -> Optional.ofNullable(link.expected()).stream())
                .limit(MOST_DIFFERENCES)
                .toList();
    }
}
