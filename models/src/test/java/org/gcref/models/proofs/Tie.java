package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;

/**
 * What ties a model to the code: a race on the real classes, and the model's names for their words.
 *
 * @param words the term for the word of an event; null for one that the model is not about
 * @param values the model's number for what a word holds
 */
record Tie(
        String model,
        Class<?> body,
        List<String> variants,
        Search search,
        Function<Recorder.Event, String> words,
        Values values) {
    private static final Search ALL = Search.of(Search.ALL, 0);
    private static final Search ONE_PREEMPTION = Search.of(1, 0);
    private static final Values SAME = (word, value) -> value;

    /** Where a pending set keeps its size. */
    private static final int SIZE = 2;

    interface Values {
        long of(String word, long value);
    }

    static final List<Tie> ALL_TIES = List.of(
            new Tie(
                    "lock",
                    Bodies.Locking.class,
                    ALL,
                    event -> event.place().array().equals("guarded") ? "guarded" : named(event, "lock", "flag")),
            new Tie(
                    "claim",
                    Bodies.Claiming.class,
                    List.of("LOCK", "CAS", "NONE"),
                    ALL,
                    Tie::claimWord,
                    Tie::claimValue),
            new Tie("large-claim", Bodies.ClaimingLarge.class, ALL, event -> named(event, "block.claim", "claim")),
            new Tie(
                    "termination",
                    Bodies.Collecting.class,
                    List.of("local", "oldest"),
                    sampled(3),
                    Tie::terminationWord,
                    SAME),
            new Tie("gang", Bodies.Serving.class, sampled(6), Tie::gangWord),
            new Tie("barrier", Bodies.Storing.class, List.of("conditional", "always"), ALL, Tie::barrierWord, SAME),
            new Tie("safepoint", Bodies.Stopping.class, Search.of(2, 0), Tie::safepointWord),
            new Tie("deque", Bodies.Stealing.class, Search.of(3, 0), Tie::dequeWord),
            new Tie(
                    "sweeper",
                    Bodies.Sweeping.class,
                    List.of(""),
                    ONE_PREEMPTION,
                    Tie::sweeperWord,
                    (word, value) -> word.startsWith("(queue") ? value + 1 : value),
            new Tie("stable-pointers", Bodies.LookingUp.class, ONE_PREEMPTION, Tie::stableWord),
            new Tie("mailbox", Bodies.Requesting.class, ONE_PREEMPTION, Tie::mailboxWord));

    Tie(String model, Class<?> body, Search search, Function<Recorder.Event, String> words) {
        this(model, body, List.of(""), search, words, SAME);
    }

    static Optional<Tie> of(String model) {
        return ALL_TIES.stream().filter(tie -> tie.model().equals(model)).findFirst();
    }

    private static Search sampled(int schedules) {
        return Search.of(16, 0).sampling(schedules, 1);
    }

    /** The traces of the classes, with some source files edited. {@code broken} hears of each recording that fails. */
    List<List<Replay.Access>> traces(Map<String, String> edited, Consumer<String> broken) {
        BiConsumer<Machine, String> race = race(edited);
        return variants.stream()
                .flatMap(variant -> Recorder.traces(search, machine -> race.accept(machine, variant), broken).stream())
                .map(this::translate)
                .distinct()
                .toList();
    }

    @SuppressWarnings("unchecked") // Every body is one.
    private BiConsumer<Machine, String> race(Map<String, String> edited) {
        return PatchedBuild.of(edited, Bodies.class.getName()).make(body.getName(), BiConsumer.class);
    }

    private List<Replay.Access> translate(List<Recorder.Event> trace) {
        List<Replay.Access> accesses = new ArrayList<>();
        for (Recorder.Event event : trace) {
            String word = event.kind().equals("mark")
                    ? event.place().array()
                    : event.kind().matches(".*[fF]ence") ? "" : words.apply(event);
            if (word != null) {
                accesses.add(new Replay.Access(
                        event.thread(),
                        event.callers(),
                        event.kind(),
                        event.mode(),
                        word,
                        values.of(word, event.before()),
                        values.of(word, event.after())));
            }
        }
        return accesses;
    }

    /** The name of an event's word, if it is among the first few of some array. */
    private static String named(Recorder.Event event, String array, String... names) {
        return event.place().array().equals(array) && event.place().index() < names.length
                ? names[event.place().index()]
                : null;
    }

    private static String any(String... words) {
        return Stream.of(words).filter(Objects::nonNull).findFirst().orElse(null);
    }

    private static String indexed(Recorder.Event event, String array, String constructor) {
        return event.place().array().equals(array)
                ? "(" + constructor + " " + event.place().index() + ")"
                : null;
    }

    /** Word 2 is the original's datum, which nobody writes. */
    private static String claimWord(Recorder.Event event) {
        return named(
                event,
                "heap",
                null,
                "(header " + event.place().number() + ")",
                null,
                "(cell 3 0)",
                "(cell 3 1)",
                "(cell 5 0)",
                "(cell 5 1)");
    }

    private static long claimValue(String word, long value) {
        return value == Bodies.HEADER
                ? 0
                : !word.startsWith("(header") ? value : Header.isForwarded(value) ? Header.target(value) : -1;
    }

    private static String terminationWord(Recorder.Event event) {
        String array = event.place().array();
        return event.callers().contains("TerminationDetector.reset")
                ? null
                : array.matches("pending[0-9]") && event.place().index() == SIZE
                        ? "(pending " + array.substring("pending".length()) + ")"
                        : any(named(event, "running", "running"), named(event, "work or termination", "changed"));
    }

    private static String gangWord(Recorder.Event event) {
        return any(
                named(event, "crew", "round", "busy"),
                named(event, "a collection", "started"),
                named(event, "all workers done", "finished"),
                event.place().array().equals("work") ? "(work " + event.thread() + ")" : null);
    }

    private static String barrierWord(Recorder.Event event) {
        return event.place().array().equals("heap")
                ? "(field " + event.place().index() / Bodies.PAGE_WORDS + ")"
                : indexed(event, "dirty", "bits");
    }

    private static String safepointWord(Recorder.Event event) {
        return any(
                named(event, "safepoint", "gate"),
                named(event, "all mutators stopped", "all-stopped"),
                named(event, "world restarted", "restarted"),
                indexed(event, "roots", "roots"));
    }

    private static String dequeWord(Recorder.Event event) {
        return any(named(event, "sparks.ends", "top", "bottom"), indexed(event, "sparks", "entry"));
    }

    /** The body's blocks are 0 and 1, of the first class, so that each one's number is how many are queued behind it. */
    private static String sweeperWord(Recorder.Event event) {
        return any(
                named(event, "sweep.lists", "(queue 0)"),
                named(event, "sweep.in-hand", "in-hand"),
                indexed(event, "block.unswept", "marks"));
    }

    /** The holder's reads of what only it writes, and the filling of a table that it is about to copy into, are no steps. */
    private static String stableWord(Recorder.Event event) {
        int table = event.place().number();
        return event.kind().equals("fill")
                        || (event.kind().equals("read") && !event.callers().contains("StablePointers.find"))
                ? null
                : any(
                        named(event, "stable.table", "table"),
                        named(event, "stable", "(pointer " + table + ")"),
                        named(event, "stable.generations", "(generation " + table + ")"));
    }

    private static String mailboxWord(Recorder.Event event) {
        return any(
                named(event, "mailbox", "posted", "answered", "flag"),
                named(event, "answers", "changed"),
                indexed(event, "proxies", "proxy"));
    }

    @Override
    public String toString() {
        return model;
    }
}
