package org.gcref.models.external.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** One request, with the check of its reply. A loop has a body, and the checks in that are not made. */
public final class Request {
    /** The verbs of the requests that may run long. */
    private static final Pattern SLOW = Pattern.compile("collect .*|repeat|digest|parallel|drain|count|open .*");

    private final String verb;
    private final long[] operands;
    private final Check check;
    private final List<Request> body;

    /** The line of the scenario that it comes from. */
    int line;

    /** Throws if a reply is wrong. */
    public interface Check {
        void accept(Request request, String reply);
    }

    public Request(Check check, String verb, long... operands) {
        this(check, verb, operands, List.of());
    }

    private Request(Check check, String verb, long[] operands, List<Request> body) {
        this.verb = verb;
        this.operands = operands;
        this.check = check;
        this.body = body;
    }

    /** One whose reply is {@code ok}. */
    public static Request command(String verb, long... operands) {
        return new Request(Replies::ok, verb, operands);
    }

    /** A loop, whose reply is the number of passes that it has completed. */
    public static Request loop(Check check, long times, List<Request> body) {
        return new Request(check, "repeat", new long[] {times}, List.copyOf(body));
    }

    long times() {
        return operands[0];
    }

    /** If this is a loop of just these requests, it makes one more pass. */
    boolean absorb(List<Request> pass) {
        boolean same = !body.isEmpty() && areAlike(body, pass);
        if (same) {
            operands[0]++;
        }
        return same;
    }

    private static boolean areAlike(List<Request> first, List<Request> second) {
        boolean alike = first.size() == second.size();
        for (int index = 0; alike && index < first.size(); index++) {
            Request one = first.get(index);
            Request other = second.get(index);
            alike = one.verb.equals(other.verb)
                    && Arrays.equals(one.operands, other.operands)
                    && areAlike(one.body, other.body);
        }
        return alike;
    }

    boolean isSlow() {
        return operands.length < 2 && SLOW.matcher(verb).matches();
    }

    boolean allocates() {
        return verb.equals("new");
    }

    void check(String reply) {
        check.accept(this, reply);
    }

    /** Appends its lines. */
    void write(StringBuilder text) {
        writeHead(text).append('\n');
        if (!body.isEmpty()) {
            body.forEach(request -> request.write(text));
            text.append("end\n");
        }
    }

    private StringBuilder writeHead(StringBuilder text) {
        text.append(verb);
        for (long operand : operands) {
            text.append(' ').append(operand);
        }
        return text;
    }

    @Override
    public String toString() {
        return writeHead(new StringBuilder()).toString();
    }
}
