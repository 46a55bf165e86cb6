package org.gcref.models.scene;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the objects to draw: all of a small graph, and of a large one those around its first differences. */
final class Focus {
    static final int MOST_OBJECTS = 16;
    private static final int MOST_DIFFERENCES = 3;
    private static final int ANCESTORS = 2;

    private Focus() {}

    /** Breadth first. */
    static List<Item> on(Pairing pairing) {
        Set<Item> chosen = new LinkedHashSet<>();
        List<Item> wrong = pairing.items().stream()
                .filter(pairing::isWrong)
                .limit(MOST_DIFFERENCES)
                .toList();
        chosen.addAll(wrong);
        chosen.addAll(targets(pairing.rootLinks().filter(Pairing.Link::differs)));
        wrong.forEach(item -> chosen.addAll(targets(pairing.links(item).filter(Pairing.Link::differs))));
        for (Item item : wrong) {
            for (Item above = item.parent;
                    above != null && item.depth - above.depth <= ANCESTORS;
                    above = above.parent) {
                chosen.add(above);
            }
        }
        wrong.forEach(item -> chosen.addAll(targets(pairing.links(item))));
        if (chosen.isEmpty() || pairing.items().size() <= MOST_OBJECTS) {
            pairing.items().stream().limit(MOST_OBJECTS).forEach(chosen::add);
        }
        Set<Item> kept = chosen.stream().limit(MOST_OBJECTS).collect(Collectors.toSet());
        return pairing.items().stream().filter(kept::contains).toList();
    }

    private static List<Item> targets(Stream<Pairing.Link> links) {
        return links.flatMap(link -> Optional.ofNullable(link.expected()).stream())
                .limit(MOST_DIFFERENCES)
                .toList();
    }
}
