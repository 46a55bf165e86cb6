package org.gcref.stress.dump;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.program.Program;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.SettingsException;

/**
 * Builds a dump's graph out of immutable objects, in the dump's order and garbage included, and collects it. A
 * pointer to an object that comes later goes through a thunk, which the collection removes.
 */
public final class DumpProgram implements Program {
    private static final int[] NO_FIELDS = {};
    private static final long[] NO_DATA = {};

    private final DumpGraph graph;
    private final int heapWords;

    /** A program with a heap that is just large enough for this collector to hold the whole dump. */
    public DumpProgram(DumpGraph graph, Guarantees guarantees) {
        this.graph = graph;
        BitSet awaited = new BitSet();
        for (int object = 0; object < graph.objects(); object++) {
            for (int target : graph.pointers(object)) {
                if (target >= object) {
                    awaited.set(target);
                }
            }
        }
        // What an object counts as may depend on the size of the heap, so the heap grows until it agrees.
        int heap = guarantees.minimumWords();
        long words;
        while ((words = awaited.cardinality() + charge(graph, guarantees, heap)) > guarantees.shareOf(heap)) {
            if (heap == Addresses.MAX_HEAP_WORDS) {
                throw new SettingsException(
                        "the dump's " + words + " words are too many for the largest heap, which has " + heap);
            }
            heap = Math.max(heap + 1, HeapSize.holding(guarantees, words));
        }
        heapWords = heap;
    }

    private static long charge(DumpGraph graph, Guarantees guarantees, int heapWords) {
        return IntStream.range(0, graph.objects())
                .mapToLong(object ->
                        guarantees.charge(1L + graph.pointers(object).length + graph.dataWords(object), heapWords))
                .sum();
    }

    @Override
    public int heapWords() {
        return heapWords;
    }

    /** The roots, then a slot for each object while the graph is built, then one for the object in hand. */
    @Override
    public int slots() {
        return graph.roots().length + graph.objects() + 1;
    }

    @Override
    public String slotName(int slot) {
        return slot < graph.roots().length ? "root" + slot : "object" + (slot - graph.roots().length);
    }

    private int slotOf(int object) {
        return object == DumpGraph.NULL ? Mutator.NULL : graph.roots().length + object;
    }

    @Override
    public void run(CheckedMutator main) {
        int inHand = slots() - 1;
        for (int object = 0; object < graph.objects(); object++) {
            int[] fields =
                    Arrays.stream(graph.pointers(object)).map(this::slotOf).toArray();
            for (int field : fields) {
                if (field != Mutator.NULL && main.isNull(field)) {
                    require(main.allocate(field, Kind.THUNK, NO_FIELDS, NO_DATA));
                }
            }
            require(main.allocate(inHand, Kind.IMMUTABLE, fields, data(object)));
            if (!main.isNull(slotOf(object))) {
                main.update(slotOf(object), inHand);
            }
            main.copy(slotOf(object), inHand);
        }
        for (int slot = 0; slot < slots(); slot++) {
            main.copy(slot, slot < graph.roots().length ? slotOf(graph.roots()[slot]) : Mutator.NULL);
        }
        main.collect(Scope.FULL);
    }

    /** Not the dump's data, which may be secret, but words that differ everywhere, so that any mix-up shows. */
    private long[] data(int object) {
        long[] data = graph.dataWords(object) == 0 ? NO_DATA : new long[graph.dataWords(object)];
        Arrays.setAll(data, word -> (long) word << Integer.SIZE | object);
        return data;
    }

    private static void require(boolean allocated) {
        if (!allocated) {
            throw new UnmetExpectation("out of memory while loading the dump");
        }
    }
}
