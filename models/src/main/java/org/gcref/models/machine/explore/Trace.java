package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Sites;
import org.gcref.spec.Header;

/** The steps of a run that is repeated to be shown. Finding names and source lines is too slow for a search. */
final class Trace {
    private static final int MOST_ROWS = 60;
    private static final int MOST_TURNS = 3;

    private final List<Row> rows = new ArrayList<>();
    private IntFunction<Optional<String>> heapNames = address -> Optional.empty();
    private long code;
    private final List<Interleaving.Step> racing = new ArrayList<>();

    /** The last few preemptions and stale reads. A sampled schedule has many, of which the late ones matter most. */
    private final Deque<String> turns = new ArrayDeque<>();

    private record Row(int thread, @Nullable Event event, String text, String site) {}

    void nameHeapWords(IntFunction<Optional<String>> names) {
        heapNames = names;
    }

    /** Such as "an acquiring load". */
    static String describe(Access access) {
        if (access.type() == Access.Type.UPDATE || access.type() == Access.Type.CAS) {
            return "an atomic update";
        }
        String mode = access.mode() == Access.Mode.VOLATILE
                ? "a volatile"
                : access.mode() != Access.Mode.ORDERED ? "an opaque" : access.reads() ? "an acquiring" : "a releasing";
        return mode + (access.reads() ? " load" : " store");
    }

    /** Notes a data race, and says what it is and what would order it. */
    String race(
            Location location, AccessHistory.Touch earlier, AccessHistory.Touch later, List<ExploredThread> threads) {
        Map<Event, String> sites = new LinkedHashMap<>();
        rows.forEach(row -> Optional.ofNullable(row.event()).ifPresent(event -> sites.put(event, row.site())));
        for (AccessHistory.Touch touch : List.of(earlier, later)) {
            racing.add(new Interleaving.Step(0, touch.thread(), touch.what() + " of " + name(location), touch.site()));
        }
        // Only the first race, and in this order, so that the earlier access's row is still where it was.
        if (racing.size() == 2) {
            show(later, location, false);
            show(earlier, location, !earlier.way().isPlain());
        }
        return later.what() + " of " + name(location) + " by " + threads.get(later.thread()).name
                + Sites.suffix(later.site()) + " is not ordered after " + earlier.what() + " by "
                + threads.get(earlier.thread()).name + Sites.suffix(earlier.site()) + "; "
                + MissingOrdering.between(earlier, later.thread(), sites);
    }

    /** Marks an access of a data race among the steps. Only one that synchronises and is over has a row already. */
    private void show(AccessHistory.Touch touch, Location location, boolean hasRow) {
        if (touch.site().isEmpty()) {
            return;
        }
        String text = hasRow
                ? rows.remove(touch.row()).text()
                : (touch.way().writes() ? "write " : "read  ") + name(location);
        rows.add(touch.row(), new Row(touch.thread(), null, text + Interleaving.RACE, touch.site()));
    }

    int size() {
        return rows.size();
    }

    String name(Location location) {
        Optional<String> named = location.array.equals("heap") ? heapNames.apply(location.index) : Optional.empty();
        return named.orElse(location.arrayLength() == 1 ? location.array : location.array + "[" + location.index + "]");
    }

    void add(ExploredThread thread, Event event, boolean stale) {
        Access access = event.access;
        Store written = event.written;
        Location location = access.location();
        code = Digest.mix(
                code,
                Objects.hash(
                        thread.id,
                        location.array,
                        location.index,
                        access.type().name(),
                        access.mode().name()));
        String name = name(location);
        String text;
        if (access.mode() == Access.Mode.SIGNAL) {
            // Noting the wakes so far is the explorer's own step.
            text = access.type() == Access.Type.LOAD ? "" : (written != null ? "wake  '" : "woken '") + name + "'";
        } else {
            text = verb(access, written != null)
                    + (access.type() == Access.Type.FENCE ? "" : " " + name)
                    + (access.isOpaqueLoad() && access.operand() != 0
                            ? " & 0x" + Long.toHexString(~access.operand())
                            : "")
                    + (access.reads() ? "  " + value(name, access.shown(event.source)) : "")
                    + (written != null ? " -> " + value(name, written.value) : "")
                    + (!stale ? "" : access.reads() ? "  STALE" : "  OVERWRITTEN");
        }
        if (stale) {
            turn(thread, (access.reads() ? "read a stale " : "wrote out of order to ") + name + " at");
        }
        if (!text.isEmpty()) {
            rows.add(new Row(thread.id, event, text, Sites.innermost()));
        }
    }

    /** Notes a thread that is about to make way for another, though it could go on. */
    void preempted(ExploredThread thread) {
        turn(thread, "was preempted at");
    }

    private void turn(ExploredThread thread, String what) {
        String lines = Sites.here();
        if (!lines.isEmpty()) {
            turns.add("; " + thread.name + " " + what + " " + lines);
        }
        if (turns.size() > MOST_TURNS) {
            turns.remove();
        }
    }

    private static String verb(Access access, boolean wrote) {
        return switch (access.type()) {
            case LOAD, WAIT -> "read ";
            case STORE -> "write";
            case UPDATE -> "swap ";
            case CAS -> wrote ? "cas  " : "cas fails:";
            case FENCE, JOIN -> "fence";
        };
    }

    private static String value(String name, long word) {
        if (!name.endsWith(".header")) {
            return Long.toString(word);
        }
        return Header.isForwarded(word)
                ? "forward " + Header.target(word)
                : Header.describe(word).replace("the word ", "");
    }

    void announce(ExploredThread thread, String step) {
        rows.add(new Row(thread.id, null, "(" + step + ")", ""));
    }

    /** A check of the accesses that were made. */
    int code() {
        return (int) code;
    }

    Interleaving render(List<ExploredThread> threads) {
        Map<Location, Long> touchedBy = new HashMap<>();
        for (Row row : rows) {
            Event event = row.event();
            if (event != null) {
                touchedBy.merge(event.access.location(), 1L << row.thread(), (first, second) -> first | second);
            }
        }
        List<Row> shared = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            Event event = rows.get(index).event();
            if (event == null
                    || index == rows.size() - 1
                    || Long.bitCount(touchedBy.getOrDefault(event.access.location(), 0L)) > 1) {
                shared.add(rows.get(index));
            }
        }
        List<Interleaving.Step> steps = new ArrayList<>();
        for (int index = 0; index < shared.size(); index++) {
            Row row = shared.get(index);
            Interleaving.Step step = new Interleaving.Step(index + 1, row.thread(), row.text(), row.site());
            if (index >= shared.size() - MOST_ROWS || step.races()) {
                steps.add(step);
            }
        }
        return new Interleaving(
                threads.stream().map(thread -> thread.name).toList(), steps, racing, String.join("", turns));
    }
}
