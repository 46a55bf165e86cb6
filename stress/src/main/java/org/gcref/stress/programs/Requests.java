package org.gcref.stress.programs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/**
 * Keeps a table of small mutable trees, and replaces one with each request. It serves requests back to back, each a few
 * microseconds of work, and reads the clock between them: whatever makes one slow is a pause, the operating system included.
 *
 * @param words how many are live, in a heap whose share holds them twice
 * @param turnover how many times that much a run allocates
 * @param dirtiesAll whether each request also stores to trees anywhere
 */
public record Requests(long words, int turnover, boolean dirtiesAll) implements Program {
    /** A request that takes longer than this has been paused. */
    private static final long PAUSE_NANOS = 50_000;

    private static final int DEPTH = 6;
    private static final int TABLE = Tree.slots(DEPTH);
    private static final long TREE_WORDS = Tree.nodes(DEPTH) * Tree.NODE_WORDS + 1;

    /** One tree in this many is ever replaced. */
    private static final int HOT = 100;

    /** How many old trees a request stores to, if it dirties all pages. */
    private static final int STORES = 4;

    @Override
    public String name() {
        return dirtiesAll ? "all pages" : "few pages";
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return (int) Math.min(Addresses.MAX_HEAP_WORDS, 2 * words * 100 / guarantees.sharePercent());
    }

    @Override
    public int slots() {
        return TABLE + 1;
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        int trees = (int) (words / TREE_WORDS);
        Server server = new Server(mutator, trees, (long) turnover * trees, dirtiesAll ? STORES : 0);
        Cells.require(mutator.allocateMutable(TABLE, trees, 0));
        for (int index = 0; index < trees; index++) {
            server.replace(index);
        }
        return server;
    }

    private static final class Server implements Run {
        private final Mutator mutator;
        private final Tree tree;
        private final int trees;
        private final long requests;
        private final int stores;
        private final SplittableRandom random = new SplittableRandom(1);
        private final List<Long> pauses = new ArrayList<>();
        private long elapsed;

        Server(Mutator mutator, int trees, long requests, int stores) {
            this.mutator = mutator;
            this.trees = trees;
            this.requests = requests;
            this.stores = stores;
            tree = new Tree(mutator, DEPTH, Kind.MUTABLE);
        }

        void replace(int index) {
            tree.build(0);
            mutator.store(TABLE, index, 0);
        }

        private void request() {
            replace(random.nextInt(1 + trees / HOT));
            for (int store = 0; store < stores; store++) {
                mutator.load(0, TABLE, random.nextInt(trees));
                mutator.load(1, 0, 0);
                mutator.store(0, 0, 1);
                mutator.copy(0, Mutator.NULL);
                mutator.copy(1, Mutator.NULL);
            }
        }

        @Override
        public void run() {
            long start = System.nanoTime();
            long last = start;
            for (long request = 0; request < requests; request++) {
                request();
                long now = System.nanoTime();
                if (now - last > PAUSE_NANOS) {
                    pauses.add(now - last);
                }
                last = now;
            }
            elapsed = last - start;
        }

        @Override
        public Map<String, Number> check() {
            for (int index = 0; index < trees; index++) {
                mutator.load(0, TABLE, index);
                tree.verify();
            }
            Collections.sort(pauses);
            Map<String, Number> figures = new LinkedHashMap<>();
            figures.put("requestsPerSecond", requests * 1e9 / elapsed);
            figures.put("pauses", pauses.size());
            for (int percent : new int[] {50, 90, 99, 100}) {
                figures.put(
                        "p" + percent + "Nanos",
                        pauses.isEmpty() ? 0 : pauses.get((pauses.size() * percent + 99) / 100 - 1));
            }
            return figures;
        }
    }
}
