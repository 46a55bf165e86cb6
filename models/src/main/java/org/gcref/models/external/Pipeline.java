package org.gcref.models.external;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.spec.Invariant;

/** Requests whose right replies are known in advance, so that many can be sent before the first is read. */
final class Pipeline {
    private static final int BATCH = 2048;
    private static final Pattern OBJECT = Pattern.compile("object ([0-9]{1,20}) ([0-9]{1,18}) ([0-9]{1,18})");
    private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,19}");

    private final AdapterPool adapters;
    private final AdapterProcess child;
    private final List<Waiting> waiting = new ArrayList<>();

    private record Waiting(String request, Consumer<String> check) {}

    /** What a slot holds, as the process describes it. */
    sealed interface Held {}

    /** An object. Its address is only ever compared. */
    record Found(String address, long pointers, long dataWords) implements Held {}

    /** No object, and the process's word for that. */
    enum Nothing implements Held {
        NULL,
        FREED
    }

    Pipeline(AdapterPool adapters) {
        this.adapters = adapters;
        child = adapters.take();
    }

    void command(String request) {
        add(request, reply -> require(reply.equals("ok"), request, reply, "'ok'"));
    }

    void askObject(String request, Consumer<Held> check) {
        add(request, reply -> {
            Matcher object = OBJECT.matcher(reply);
            if (object.matches()) {
                check.accept(new Found(
                        String.valueOf(object.group(1)),
                        Long.parseLong(String.valueOf(object.group(2))),
                        Long.parseLong(String.valueOf(object.group(3)))));
            } else {
                require(
                        reply.equals("null") || reply.equals("freed"),
                        request,
                        reply,
                        "'object ADDRESS POINTERS DATA' in decimal, 'null' or 'freed'");
                check.accept(reply.equals("null") ? Nothing.NULL : Nothing.FREED);
            }
        });
    }

    void askNumber(String request, LongConsumer check) {
        add(request, reply -> {
            require(
                    NUMBER.matcher(reply).matches() && new BigInteger(reply).bitLength() < Long.SIZE,
                    request,
                    reply,
                    "a signed 64-bit number in decimal");
            check.accept(Long.parseLong(reply));
        });
    }

    private static void require(boolean wellFormed, String request, String reply, String form) {
        if (!wellFormed) {
            throw AdapterProcess.malformed(reply, "the reply to '" + request + "' must be " + form);
        }
    }

    private void add(String request, Consumer<String> check) {
        waiting.add(new Waiting(request, check));
        if (waiting.size() == BATCH) {
            drain();
        }
    }

    /** Sends what has gathered, and checks every reply. */
    void drain() {
        List<Waiting> batch = List.copyOf(waiting);
        waiting.clear();
        StringBuilder text = new StringBuilder();
        batch.forEach(each -> text.append(each.request()).append('\n'));
        child.send(text.append("flush\n").toString());
        for (Waiting each : batch) {
            String reply = receive(each.request());
            if (reply.startsWith("error")) {
                throw Invariant.NO_CRASH.violated(
                        "the process answered '" + each.request() + "' with '" + AdapterProcess.printable(reply) + "'");
            }
            each.check().accept(reply);
        }
        String last = receive("flush");
        require(last.equals("flushed"), "flush", last, "'flushed', and every request has exactly one reply");
    }

    private String receive(String request) {
        try {
            return child.receive(adapters.patience());
        } catch (AdapterProcess.Gone gone) {

            throw (gone.isSilent() ? Invariant.TERMINATES : Invariant.NO_CRASH)
                    .violated("with '" + request + "' still unanswered, " + gone.getMessage());
        }
    }

    void close() {
        drain();
        adapters.giveBack(child);
    }
}
