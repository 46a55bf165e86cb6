package org.gcref.stress.programs;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Mutator;

/**
 * Keeps small trees, whose number rises and falls, in a heap of one size for every collector. An eighth of what it
 * allocates is new trees, with garbage between their nodes. A phase that the collector's share cannot hold is left out.
 *
 * @param heaps how many times the heap's size each phase allocates
 */
public record Phases(int words, int heaps) implements Program {
    /** The residency of each phase, in percent. */
    public static final List<Integer> RESIDENCIES = List.of(8, 16, 25, 33, 70, 42, 25, 16, 8);

    private static final int DEPTH = 6;
    private static final int TABLE = Tree.slots(DEPTH);
    private static final long TREE_WORDS = Tree.nodes(DEPTH) * Tree.NODE_WORDS;

    /** The name of a phase's figure: {@code collections}, {@code nanos}, {@code wordsFreed} or {@code wordsKept}. */
    public static String key(int phase, String figure) {
        return "phase" + phase + "." + figure;
    }

    @Override
    public String name() {
        return "phases";
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return words;
    }

    @Override
    public int slots() {
        return TABLE + 1;
    }

    private int trees(int percent) {
        return (int) Math.max(1, (long) words * percent / 100 / (TREE_WORDS + 1));
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        Cells.require(mutator.allocateMutable(TABLE, trees(Collections.max(RESIDENCIES)), 0));
        meter.countWords();
        return new Run() {
            private final Tree tree = new Tree(mutator, DEPTH);
            private final SplittableRandom random = new SplittableRandom(1);
            private final Map<String, Number> figures = new LinkedHashMap<>();
            private int live;

            @Override
            public void run() {
                for (int phase = 0; phase < RESIDENCIES.size(); phase++) {
                    if ((long) words * RESIDENCIES.get(phase) / 100 < meter.share()) {
                        Meter.Reading start = meter.read();
                        hold(trees(RESIDENCIES.get(phase)));
                        Meter.Reading used = meter.read().since(start);
                        figures.put(key(phase, "collections"), used.collections());
                        figures.put(key(phase, "nanos"), used.nanos());
                        figures.put(key(phase, "wordsFreed"), used.wordsFreed());
                        figures.put(key(phase, "wordsKept"), used.wordsKept());
                    }
                }
            }

            private void hold(int trees) {
                while (live > trees) {
                    mutator.store(TABLE, --live, Mutator.NULL);
                }
                while (live < trees) {
                    plant(live++);
                }
                for (long left = (long) heaps * words; left > 0; left -= 8 * TREE_WORDS) {
                    plant(random.nextInt(live));
                    tree.litter(6 * Tree.nodes(DEPTH));
                }
            }

            private void plant(int index) {
                tree.build(Tree.NODE_WORDS);
                mutator.store(TABLE, index, 0);
            }

            @Override
            public Map<String, Number> check() {
                for (int index = 0; index < live; index++) {
                    mutator.load(0, TABLE, index);
                    tree.verify();
                }
                return figures;
            }
        };
    }
}
