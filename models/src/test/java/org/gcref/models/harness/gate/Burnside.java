package org.gcref.models.harness.gate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Counts the small heaps up to isomorphism by Burnside's lemma, sharing nothing with the code that lists them. */
final class Burnside {
    /** Immutable objects, mutable objects and thunks. */
    private static final int KINDS = 3;

    private Burnside() {}

    /** The mean, over all renumberings, of the number of heaps that the renumbering leaves unchanged. */
    static long heaps(int objects) {
        List<int[]> permutations = functions(objects, objects).stream()
                .filter(map -> Arrays.stream(map).distinct().count() == objects)
                .toList();
        long fixed = 0;
        for (int[] permutation : permutations) {
            // For each object, the one that it was updated to; or `objects` if it is no updated thunk.
            for (int[] updates : functions(objects, objects + 1)) {
                fixed += isAcyclic(updates) && commutes(updates, permutation) ? fillings(updates, permutation) : 0;
            }
        }
        return fixed / permutations.size();
    }

    /** One object in each cycle is free, but may point only to null or to what the cycle's length leaves in place. */
    private static long fillings(int[] updates, int[] permutation) {
        long ways = 1;
        for (int object = 0; object < updates.length; object++) {
            List<Integer> cycle = cycle(object, permutation);
            if (updates[object] == updates.length && Collections.min(cycle) == object) {
                long targets = 1
                        + IntStream.range(0, updates.length)
                                .filter(target -> cycle.size()
                                                % cycle(target, permutation).size()
                                        == 0)
                                .count();
                ways *= KINDS * (1 + targets + targets * targets);
            }
        }
        return ways;
    }

    private static List<Integer> cycle(int start, int[] permutation) {
        List<Integer> cycle = new ArrayList<>();
        for (int at = start; !cycle.contains(at); at = permutation[at]) {
            cycle.add(at);
        }
        return cycle;
    }

    private static boolean commutes(int[] updates, int[] permutation) {
        int none = updates.length;
        return IntStream.range(0, none)
                .allMatch(at -> updates[permutation[at]] == (updates[at] == none ? none : permutation[updates[at]]));
    }

    private static boolean isAcyclic(int[] updates) {
        int none = updates.length;
        return IntStream.range(0, none)
                .allMatch(start -> IntStream.iterate(start, at -> at == none ? none : updates[at])
                        .limit(none + 1L)
                        .anyMatch(at -> at == none));
    }

    private static List<int[]> functions(int domain, int range) {
        List<int[]> all = new ArrayList<>();
        for (int number = 0; number < Math.pow(range, domain); number++) {
            int[] map = new int[domain];
            for (int at = 0, rest = number; at < domain; at++, rest /= range) {
                map[at] = rest % range;
            }
            all.add(map);
        }
        return all;
    }
}
