package org.gcref.models.external.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.gcref.spec.Invariant;

/**
 * Gathers requests whose right replies are known in advance, so that many can be sent before the first is read. The
 * passes of a loop that make the same requests become one {@code repeat}.
 *
 * <p>Note [Rounds]: the model runs a scenario's threads one after another, and the process runs them at once. Each
 * thread's requests are cut into rounds, and the threads are joined after each. A request that depends on an earlier
 * thread's goes in a later round than that one. So the threads race inside the collector, and never on the program's
 * own words, and every reply is still known.
 */
public final class Pipeline {
    private static final int BATCH = 1024;
    private static final int BATCH_OF_THREADS = 200_000;
    private static final long PASSES_PER_BATCH = 1 << 22;

    /** The first passes stay as they are, so that their replies are checked. */
    private static final int PLAIN_PASSES = 2;

    private final Connection connection;
    private final boolean repeats;

    /** Each round's batch for each thread. */
    private final List<Map<Integer, List<Request>>> rounds = new ArrayList<>();

    private List<Request> batch = new ArrayList<>();
    private int thread;
    private int round;
    private int gathered;
    private int line;
    private int threadsLine;
    private long drains;

    public Pipeline(Connection connection, boolean repeats) {
        this.connection = connection;
        this.repeats = repeats;
    }

    public void at(int scenarioLine) {
        line = scenarioLine;
    }

    public int line() {
        return line;
    }

    public void add(Request request) {
        request.line = line;
        batch.add(request);
        connection.allow(1);
        if (++gathered >= (thread == 0 ? BATCH : BATCH_OF_THREADS)) {
            drain();
        }
    }

    /** Sends a request after all that has gathered, and reads its reply. */
    public <T> T ask(BiFunction<Request, String, T> reader, String verb, long... operands) {
        List<T> answer = new ArrayList<>();
        add(new Request((request, reply) -> answer.add(reader.apply(request, reply)), verb, operands));
        drain();
        return answer.get(0);
    }

    /** Runs a loop whose passes add requests. */
    public void repeat(long times, Runnable pass) {
        int loopLine = line;
        for (long done = 0; done < times; done++) {
            List<Request> before = batch;
            int start = batch.size();
            pass.run();
            if (repeats
                    && done >= PLAIN_PASSES
                    && times > 2 * PLAIN_PASSES
                    && isCurrent(before)
                    && batch.size() > start) {
                fold(start, loopLine);
            }
            if ((done + 1) % PASSES_PER_BATCH == 0) {
                drain();
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // Each batch is a new list.
    private boolean isCurrent(List<Request> requests) {
        return requests == batch;
    }

    private void fold(int start, int loopLine) {
        List<Request> pass = batch.subList(start, batch.size());
        gathered -= pass.size();
        if (start > 0
                && batch.get(start - 1).line == loopLine
                && batch.get(start - 1).absorb(pass)) {
            pass.clear();
        } else {
            Request loop = Request.loop(Pipeline::checkLoop, 1, pass);
            loop.line = loopLine;
            pass.clear();
            batch.add(loop);
            gathered += 2;
        }
    }

    private static void checkLoop(Request loop, String reply) {
        if (passes(loop, reply) < loop.times()) {
            throw new Refusal(loop);
        }
    }

    /** How many passes a loop has completed. */
    public static long passes(Request loop, String reply) {
        if (reply.equals("freed")) {
            throw Invariant.NOTHING_LOST.violated("a loop has met a reachable object that has been freed");
        }
        long passes = Replies.number(loop, reply);
        Replies.require(
                passes >= 0 && passes <= loop.times(), loop, reply, "the number of passes that it has completed");
        return passes;
    }

    /** The requests from now on are for another thread, whose number is not 0, in its first round. */
    public void beginThread(int number) {
        if (thread == 0) {
            drain();
            threadsLine = line;
        }
        thread = number;
        enter(0);
    }

    /** Runs what the threads have left. The requests from now on are for the first thread again. */
    public void endThreads() {
        drain();
        thread = 0;
        rounds.clear();
        batch = new ArrayList<>();
    }

    /** The round that the current thread is in. Rounds are counted afresh after each of the {@link #drains}. */
    public int round() {
        return round;
    }

    public long drains() {
        return drains;
    }

    /** Makes the current thread's next request wait until a round is over. */
    public void after(int earlier) {
        if (round <= earlier) {
            enter(earlier + 1);
        }
    }

    private void enter(int next) {
        round = next;
        while (rounds.size() <= next) {
            rounds.add(new TreeMap<>());
        }
        batch = new ArrayList<>();
        rounds.get(next).put(thread, batch);
    }

    /** Sends what has gathered, and checks every reply. */
    public void drain() {
        drains++;
        gathered = 0;
        if (thread == 0) {
            List<Request> sent = batch;
            batch = new ArrayList<>();
            connection.exchange(sent);
            return;
        }
        List<Map<Integer, List<Request>>> sent = List.copyOf(rounds);
        rounds.clear();
        enter(0);
        for (Map<Integer, List<Request>> batches : sent) {
            batches.values().removeIf(List::isEmpty);
            if (!batches.isEmpty()) {
                connection.exchangeAtOnce(batches, threadsLine);
            }
        }
    }
}
