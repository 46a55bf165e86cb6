package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Header;

/** The steps of a run that is repeated to be shown. Finding names and source lines is too slow for a search. */
final class Trace {
    private static final int MOST_ROWS = 60;

    /** Frames that say nothing about the collector: the machine, and methods that only pass an access on. */
    private static final Pattern PLUMBING = Pattern.compile(
            "(java|jdk|com\\.sun)\\..*|org\\.gcref\\.models\\.machine\\.explore\\.Explor(ed|ing).*"
                    + "|.*\\.explore\\.Trace\\..*|.*\\.(get|set)(Pointer)?(Opaque|Acquire|Release|Volatile)?|.*\\.(compareAndSet|awaitChange|copy|clear)");

    private final List<Row> rows = new ArrayList<>();
    private IntFunction<Optional<String>> heapNames = address -> Optional.empty();
    private long code;

    private record Row(int thread, @Nullable Location location, String text, String site) {}

    void nameHeapWords(IntFunction<Optional<String>> names) {
        heapNames = names;
    }

    /** Where in the collector the calling thread is. */
    static String site() {
        return Arrays.stream(new Throwable().getStackTrace())
                .filter(frame -> !PLUMBING.matcher(frame.getClassName() + "." + frame.getMethodName())
                        .matches())
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .findFirst()
                .orElse("");
    }

    String name(Location location) {
        Optional<String> named = location.array.equals("heap") ? heapNames.apply(location.index) : Optional.empty();
        return named.orElse(location.arrayLength() == 1 ? location.array : location.array + "[" + location.index + "]");
    }

    void add(ExploredThread thread, Access access, OptionalLong read, OptionalLong written) {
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
            text = access.type() == Access.Type.LOAD ? "" : (written.isPresent() ? "wake  '" : "woken '") + name + "'";
        } else {
            text = verb(access, written.isPresent())
                    + (access.type() == Access.Type.FENCE ? "" : " " + name)
                    + (read.isPresent() ? "  " + value(name, read.getAsLong()) : "")
                    + (written.isPresent() ? " -> " + value(name, written.getAsLong()) : "")
                    + (thread.age > 0 ? "  STALE" : "");
        }
        if (!text.isEmpty()) {
            rows.add(new Row(thread.id, location, text, site()));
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
            Location location = row.location();
            if (location != null) {
                touchedBy.merge(location, 1L << row.thread(), (first, second) -> first | second);
            }
        }
        List<Row> shared = new ArrayList<>();
        for (int index = 0; index < rows.size(); index++) {
            Location location = rows.get(index).location();
            if (location == null
                    || index == rows.size() - 1
                    || Long.bitCount(touchedBy.getOrDefault(location, 0L)) > 1) {
                shared.add(rows.get(index));
            }
        }
        List<Interleaving.Step> steps = new ArrayList<>();
        for (int index = Math.max(0, shared.size() - MOST_ROWS); index < shared.size(); index++) {
            Row row = shared.get(index);
            steps.add(new Interleaving.Step(index + 1, row.thread(), row.text(), row.site()));
        }
        return new Interleaving(threads.stream().map(thread -> thread.name).toList(), steps);
    }
}
