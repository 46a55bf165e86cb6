package org.gcref.models.program.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gcref.models.program.scenario.Scenario;

/**
 * Every heap of up to a few objects, one for each class of isomorphic heaps, under every set of roots. Each is
 * collected twice, the second time with its roots in the opposite order.
 */
public final class SmallHeaps {
    /** The largest size that can be enumerated in hours rather than months. */
    public static final int MAX_OBJECTS = 4;

    /** How many scenarios there are for each number of objects. Counting those of four would take minutes. */
    private static final long[] SCENARIOS = {42, 3_276, 371_448, 57_222_288};

    private SmallHeaps() {}

    /** How many scenarios {@link #upTo} gives. */
    public static long count(int objects) {
        return Arrays.stream(SCENARIOS, 0, objects).sum();
    }

    /** The scenarios, the smallest heaps first. Each is made when it is given the number of words for its heap line. */
    public static Iterator<IntFunction<Scenario>> upTo(int objects) {
        return new Iterator<>() {
            private int size = 0;
            private Iterator<SmallHeap> heaps = Collections.emptyIterator();
            private List<String> build = List.of();
            private int roots = 1;

            @Override
            public boolean hasNext() {
                return roots < 1 << size || heaps.hasNext() || size < objects;
            }

            @Override
            public IntFunction<Scenario> next() {
                if (roots == 1 << size) {
                    if (!heaps.hasNext()) {
                        heaps = ofSize(++size).iterator();
                    }
                    build = heaps.next().build();
                    roots = 0;
                }
                List<String> built = build;
                int count = size;
                int chosen = roots++;
                return heapWords -> scenario(heapWords, built, count, chosen);
            }
        };
    }

    /** The heap with the lowest numbering in each class. */
    static Stream<SmallHeap> ofSize(int objects) {
        int[] codes = SmallHeap.codes(objects);
        List<int[]> permutations = tuples(IntStream.range(0, objects).toArray(), objects)
                .filter(tuple -> Arrays.stream(tuple).distinct().count() == objects)
                .toList();
        List<int[]> inverses = permutations.stream().map(SmallHeaps::invert).toList();
        return tuples(codes, objects).map(SmallHeap::new).filter(heap -> {
            for (int i = 0; i < permutations.size(); i++) {
                if (heap.isLowerWhenRenumbered(permutations.get(i), inverses.get(i))) {
                    return false;
                }
            }
            return heap.isPossible();
        });
    }

    private static Stream<int[]> tuples(int[] values, int length) {
        return LongStream.range(0, (long) Math.pow(values.length, length)).mapToObj(number -> {
            int[] tuple = new int[length];
            long rest = number;
            for (int i = length - 1; i >= 0; i--, rest /= values.length) {
                tuple[i] = values[(int) (rest % values.length)];
            }
            return tuple;
        });
    }

    private static int[] invert(int[] permutation) {
        int[] inverse = new int[permutation.length];
        for (int i = 0; i < permutation.length; i++) {
            inverse[permutation[i]] = i;
        }
        return inverse;
    }

    private static Scenario scenario(int heapWords, List<String> build, int objects, int roots) {
        List<String> lines = new ArrayList<>(build.size() + 8);
        lines.add("heap " + heapWords);
        lines.addAll(build);
        List<String> kept = new ArrayList<>();
        for (int object = objects - 1; object >= 0; object--) {
            if ((roots >> object & 1) == 0) {
                lines.add("drop o" + object);
            } else {
                kept.add("o" + object);
            }
        }
        lines.add("collect minor");
        if (kept.size() > 1) {
            kept.forEach(root -> lines.add("r" + root + " = " + root));
            lines.add("drop " + String.join(" ", kept));
        }
        lines.add("collect");
        return Scenario.parse("a heap of " + objects + (objects == 1 ? " object" : " objects"), lines);
    }
}
