package org.gcref.models.external.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Invariant;

/**
 * One heap's exchange with a process.
 *
 * <p>Note [Whom to blame]: a process buffers its replies, so the first that is missing need not be the one that it is
 * stuck on. A {@code flush} on each side of every slow request makes sure that it is. The first allocations get them too, and in a short scenario, such as
 * a shrunk one, so do the first requests of any kind.
 */
public final class Connection implements AutoCloseable {
    /** What the message of a hang says if it had to be waited for. */
    public static final String SILENT = "the process was silent for ";

    private static final int FLUSHED_ALLOCATIONS = 32;
    private static final int FLUSHED_REQUESTS = 256;

    /** A reply may take one more second for this many requests and words that the heap has been through. */
    private static final long WORK_PER_SECOND = 500_000;

    private static final Request FLUSH = new Request(
            (request, reply) -> Replies.require(
                    reply.equals("flushed"), request, reply, "'flushed', and every request has exactly one reply"),
            "flush");

    private final AdapterPool adapters;
    private final AdapterProcess child;
    private final String settings;
    private int allocations;
    private int singly;
    private long work;
    private int line;
    private boolean passed;

    /** Takes a process that can open a heap with these settings. */
    public Connection(AdapterPool adapters, String settings, boolean isShort) {
        singly = isShort ? FLUSHED_REQUESTS : 0;
        this.adapters = adapters;
        this.settings = settings;
        child = adapters.take(settings);
    }

    /** Counts work that the process is about to be given. */
    public void allow(long more) {
        work += more;
    }

    /** The scenario's line for the request whose reply is being checked or has been wrong; otherwise 0. */
    public int line() {
        return line;
    }

    /** Sends requests, and checks every reply. */
    void exchange(List<Request> batch) {
        List<Request> all = new ArrayList<>();
        for (Request request : batch) {
            boolean alone =
                    singly > 0 || request.isSlow() || (request.allocates() && allocations++ < FLUSHED_ALLOCATIONS);
            singly = Math.max(0, singly - 1);
            if (alone) {
                endWithFlush(all);
            }
            all.add(request);
            if (alone) {
                all.add(FLUSH);
            }
        }
        endWithFlush(all);
        StringBuilder text = new StringBuilder();
        all.forEach(request -> request.write(text));
        child.send(text.toString());
        for (int index = 0; index < all.size(); index++) {
            int first = index;
            check(all.get(index), () -> blame(all.subList(first, all.size())));
        }
    }

    private static void endWithFlush(List<Request> requests) {
        if (!requests.isEmpty() && !requests.get(requests.size() - 1).equals(FLUSH)) {
            requests.add(FLUSH);
        }
    }

    private static String blame(List<Request> unanswered) {
        int others = unanswered.indexOf(FLUSH) - 1;
        return "'" + unanswered.get(0) + "'" + (others > 0 ? " and the " + others + " after it" : "");
    }

    /** Has some threads run their batches at the same time, and checks every reply. */
    void exchangeAtOnce(Map<Integer, List<Request>> batches, int firstLine) {
        StringBuilder text = new StringBuilder("parallel\n");
        List<Request> all = new ArrayList<>();
        batches.forEach((thread, batch) -> {
            text.append("thread ").append(thread).append('\n');
            batch.forEach(request -> request.write(text));
            text.append("end\n");
            all.addAll(batch);
        });
        child.send(text.append("end\nflush\n").toString());
        all.addAll(List.of(Request.command("parallel"), FLUSH));
        for (Request request : all) {
            line = firstLine;
            judge(
                    request,
                    receive(() -> "the batches of " + batches.size() + (batches.size() == 1 ? " thread" : " threads")));
        }
    }

    private void check(Request request, Supplier<String> unanswered) {
        line = request.line;
        judge(request, receive(unanswered));
    }

    private void judge(Request request, String reply) {
        line = request.line;
        if (reply.startsWith("error")) {
            throw Invariant.NO_CRASH.violated(
                    "the process answered '" + request + "' with '" + AdapterProcess.printable(reply) + "'");
        }
        try {
            request.check(reply);
        } catch (BadInput malformed) {
            // A runtime may write its last words on standard output.
            throw child.crash()
                    .<RuntimeException>map(gone -> Invariant.NO_CRASH.violated("the process answered '" + request
                            + "' with '" + AdapterProcess.excerpt(reply) + "', and " + gone.getMessage()))
                    .orElse(malformed);
        }
        line = 0;
    }

    private String receive(Supplier<String> unanswered) {
        try {
            return child.receive(adapters.patience().plusSeconds(work / WORK_PER_SECOND));
        } catch (AdapterProcess.Gone gone) {
            throw (gone.isHang() ? Invariant.TERMINATES : Invariant.NO_CRASH)
                    .violated("with " + unanswered.get() + " still unanswered, " + gone.getMessage());
        }
    }

    /** Ends a heap that has passed, so that its process may serve another. */
    public void finish() {
        if (adapters.handshake().version() > 1 && adapters.reopens()) {
            child.send("close\n");
            check(Request.command("close"), () -> "'close'");
        }
        passed = true;
    }

    @Override
    public void close() {
        if (passed) {
            adapters.giveBack(child, settings);
        } else {
            adapters.end(child);
        }
    }
}
