package org.gcref.models.proofs;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gcref.spec.Header;

/**
 * Each trace as a run of its model: every access must be a transition that leaves the model's memory as it left the
 * real one. An access that a model does not know is no transition.
 */
final class Ties {
    private static final String NO_TRANSITION = "false";

    /** Where a pending set keeps its size. */
    private static final int SIZE = 2;

    private Ties() {}

    private static String step(String name, Recorder.Event event) {
        return "(step." + name + " s n " + event.by() + ")";
    }

    static Run claiming(List<Recorder.Event> trace, String strategy) {
        Run run = Model.named("claim")
                .start(
                        Map.of("Thread", 2, "Object", 1, "Place", 2),
                        "(and (= (size Object0) 2) (= (original Object0 0) %d) (= (original Object0 1) %d) (= (duplicable Object0) %b))"
                                .formatted(Bodies.HEADER, Bodies.DATUM, strategy.equals("NONE")));
        // The first two accesses make the object.
        for (Recorder.Event event : trace.subList(2, trace.size())) {
            if (event.method().startsWith("answer")) {
                run.ending("(and (at n %1$s done) (= (select (place n) %1$s) %2$s))"
                        .formatted(
                                event.by(),
                                place(Integer.parseInt(event.method().split(" ", -1)[1]))));
            } else if (event.array().equals("heap") && event.index() == 1) {
                run.then(headerStep(event)).ending("(= (select (header n) Object0) " + header(event.word()) + ")");
            } else if (event.array().equals("heap") && event.index() > 2) {
                run.then(event.method().equals("set") ? step("copy-word", event) : NO_TRANSITION)
                        .ending(
                                "(and (= (select (place n) %1$s) %2$s) (= (select (select (contents n) %2$s) %3$d) %4$d))"
                                        .formatted(
                                                event.by(),
                                                place(event.index()),
                                                (event.index() - 3) % 2,
                                                event.word()));
            }
        }
        return run;
    }

    private static String headerStep(Recorder.Event event) {
        return switch (event.method()) {
            case "getOpaque" -> step("read-header", event);
            case "compareAndSet" ->
                step(event.failed() ? "lose" : Header.isForwarded(event.word()) ? "install" : "lock", event);
            case "setRelease" -> step("publish", event);
            case "getAcquire" -> step("await", event);
            default -> NO_TRANSITION;
        };
    }

    private static String place(int address) {
        return "Place" + (address - 3) / 2;
    }

    private static String header(long word) {
        return Header.isObject(word)
                ? "whole"
                : Header.isForwarded(word) ? "(forwarded " + place(Header.target(word)) + ")" : "locked";
    }

    static Run termination(List<Recorder.Event> trace) {
        Run run = Model.named("termination")
                .start(Map.of("Thread", Bodies.WORKERS, "Space", 3), "true")
                .ending("(= (running n) " + Bodies.WORKERS + ")");
        for (int worker = 0; worker < Bodies.WORKERS; worker++) {
            run.ending("(and (select (busy n) Thread%1$d) (= (select (ticket n) Thread%1$d) %1$d))".formatted(worker));
        }
        Map<String, Long> before = new HashMap<>(Map.of("running", (long) Bodies.WORKERS));
        for (Recorder.Event event : trace) {
            boolean rises = event.word() > before.getOrDefault(event.array(), 0L);
            if (event.array().equals("running") && !event.method().equals("set")) {
                run.then(
                                switch (event.method()) {
                                    case "getAndAdd" -> step(rises ? "count-in" : "count-out", event);
                                    case "getOpaque" -> step("read-count", event);
                                    default -> NO_TRANSITION;
                                })
                        .ending("(= (running n) " + event.word() + ")");
                before.put(event.array(), event.word());
            } else if (event.array().matches("pending[0-9]") && event.index() == SIZE) {
                String space = event.array().replace("pending", "Space");
                run.then(
                                event.method().equals("setOpaque")
                                        ? step(rises ? "export" : "take", event)
                                        : sizeRead(event, space))
                        .ending("(= (select (pending n) " + space + ") " + event.word() + ")");
                before.put(event.array(), event.word());
            }
        }
        return run.ending("(and (at n Thread0 left) (at n Thread1 left) (at n Thread2 left))");
    }

    private static String sizeRead(Recorder.Event event, String space) {
        boolean empty = event.word() == 0;
        String learnt = empty
                ? "(set-seen s %1$s (store (select (seen-empty s) %1$s) %2$s true))".formatted(event.by(), space)
                : "s";
        return "(ite (at s %1$s counted) (and %2$s (= n %3$s)) (and %4$s (= n (goto s %1$s %5$s))))"
                .formatted(
                        event.by(), step("look", event), learnt, step("peek", event), empty ? "peeking" : "returning");
    }

    /** Two fields of a marked object, a page each, which the marker has scanned already. */
    static Run barrier(List<Recorder.Event> trace) {
        String noneWaiting = "(not (or (select (waiting n) Field0) (select (waiting n) Field1)))";
        Run run = Model.named("marking")
                .start(
                        Map.of("Thread", 2, "Object", 1, "Field", 2, "Page", 2),
                        "(and (= (page Field0) Page0) (= (page Field1) Page1) (= roots Object0 (owner Field0) (owner Field1)))")
                .ending("(= roots (select (value n) Field0) (select (value n) Field1))");
        for (int field = 0; field < 2; field++) {
            run.then("(step.read s n Thread0)")
                    .ending("(= (hand n) Field" + field + ")")
                    .then("(step.pass s n Thread0)");
        }
        for (int number = 0; number < trace.size(); number++) {
            Recorder.Event event = trace.get(number);
            String field = "Field" + event.index() / 8;
            switch (event.array() + " " + event.method()) {
                case "heap setRelease" ->
                    run.then(step("store", event))
                            .ending("(= (select (window n) %s) (page %s))".formatted(event.by(), field));
                case "dirty getOpaque" -> run.then(endsBarrier(trace, number) ? step("see-dirty", event) : "(= n s)");
                case "dirty compareAndSet" -> run.then(event.failed() ? "(= n s)" : step("dirty", event));
                case "dirty getAndSet" -> run.then(step("retrieve", event));
                case "heap getAcquire" ->
                    run.then(step("read", event))
                            .ending("(= (hand n) " + field + ")")
                            .then(step("pass", event));
                case " stored" -> run.ending("(not (select (open n) " + event.by() + "))");
                case " cleaned" -> run.ending(noneWaiting);
                default -> run.ending(Set.of("heap", "dirty").contains(event.array()) ? NO_TRANSITION : "true");
            }
            if (event.array().equals("dirty")) {
                run.ending("(and (= (select (dirty n) Page0) %b) (= (select (dirty n) Page1) %b))"
                        .formatted((event.word() & 1) != 0, (event.word() & 2) != 0));
            }
        }
        return run;
    }

    /** Whether an event is its thread's last before a store returns. */
    private static boolean endsBarrier(List<Recorder.Event> trace, int number) {
        return trace.stream()
                .skip(number + 1L)
                .filter(next -> next.thread() == trace.get(number).thread()
                        && Set.of("", "heap", "dirty").contains(next.array()))
                .limit(1)
                .anyMatch(next -> next.method().equals("stored"));
    }
}
