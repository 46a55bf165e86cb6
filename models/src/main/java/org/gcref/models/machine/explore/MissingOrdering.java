package org.gcref.models.machine.explore;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.machine.Sites;

/** Finds what would have ordered a data race: the opaque accesses on the best chain of stores and loads between the two. */
final class MissingOrdering {
    private MissingOrdering() {}

    /** Says it in words, given the run's events in their order, each with its line. */
    static String between(AccessHistory.Touch earlier, int laterThread, Map<Event, String> events) {
        // For each thread and each store that a chain reaches, the fewest accesses on it that are too weak.
        Map<Integer, List<Event>> threads = new HashMap<>();
        Map<Store, List<Event>> stores = new HashMap<>();
        threads.put(earlier.thread(), List.of());
        for (Event event : events.keySet()) {
            if (event.access.mode() == Access.Mode.SIGNAL
                    || (event.thread == earlier.thread() && event.time < earlier.time())) {
                continue;
            }
            List<Event> read = event.access.reads() ? stores.get(event.source) : null;
            if (read != null) {
                threads.merge(event.thread, through(read, event), MissingOrdering::shorter);
            }
            List<Event> reached = threads.get(event.thread);
            Store written = event.written;
            if (reached != null && written != null) {
                stores.put(written, through(reached, event));
            }
        }
        List<Event> weak = threads.getOrDefault(laterThread, List.of());
        if (weak.isEmpty()) {
            return "no release and acquire lead from one to the other, so they need a lock, or both to be atomic";
        }
        return "it would be if "
                + weak.stream()
                        .map(event -> (event.writes ? "the opaque store" : "the opaque load")
                                + Sites.suffix(events.getOrDefault(event, ""))
                                + (event.writes ? " were a release" : " were an acquire"))
                        .distinct()
                        .collect(Collectors.joining(" and "));
    }

    private static List<Event> through(List<Event> chain, Event event) {
        return event.access.isOpaque()
                ? Stream.concat(chain.stream(), Stream.of(event)).toList()
                : chain;
    }

    private static List<Event> shorter(List<Event> first, List<Event> second) {
        return second.size() < first.size() ? second : first;
    }
}
