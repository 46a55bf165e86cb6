package org.gcref.stress.programs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;

/**
 * Builds, walks and drops structures. It keeps a ring of them; each step walks the oldest, builds another in its place,
 * and makes twice as much garbage. So as much is live at every collection, and a walk meets the collector's layout.
 *
 * @param words about how many are live
 * @param turns how often it goes round the ring. Each turn allocates three times the live words.
 * @param room how many times the heap's share holds the live words. With 4, each turn has one collection of a half.
 */
public record Rebuild(Structure structure, int words, int turns, int room) implements Program {
    private static final int RING = 0;
    private static final int WORK = 1;
    private static final int GARBAGE_WORDS = 16;

    /** A program for each structure, in which a half's allocation area is three times the live words, as in Himmelstrup's. */
    public static List<Program> eachStructure(int words) {
        return Stream.of(Structure.values())
                .<Program>map(structure -> new Rebuild(structure, words, 2, 4))
                .toList();
    }

    @Override
    public String name() {
        return structure.toString();
    }

    /** The point of the one list is that a breadth-first copy has no other to interleave with it. */
    private int size() {
        return structure.sizeWithin(structure == Structure.ALLOCATE ? words : words / 64);
    }

    private int parts() {
        return (int) Math.max(1, words / structure.words(size()));
    }

    public long liveWords() {
        return parts() * (structure.words(size()) + 1) + 1;
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return HeapSize.holding(guarantees, Math.max(4096, room * liveWords()));
    }

    @Override
    public int slots() {
        return WORK + Structure.SLOTS;
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        Ring ring = new Ring(mutator, meter, structure.on(mutator, size()), parts(), structure.words(size()), turns);
        Cells.require(mutator.allocateMutable(RING, parts(), 0));
        for (int index = 0; index < parts(); index++) {
            ring.build(index);
        }
        // Half a turn's worth, so that no collection falls at the very start or end of the run.
        ring.litter(3 * liveWords() / 2);
        return ring;
    }

    private record Ring(Mutator mutator, Meter meter, Structure.Part part, int parts, long partWords, int turns)
            implements Run {
        void build(int index) {
            mutator.store(RING, index, Mutator.NULL);
            part.build(WORK);
            mutator.store(RING, index, WORK);
            clearStack();
        }

        void walk(int index, Structure.Edges edges) {
            mutator.load(WORK, RING, index);
            part.walk(WORK, edges);
            clearStack();
        }

        void clearStack() {
            for (int slot = WORK; slot < mutator.slots(); slot++) {
                mutator.copy(slot, Mutator.NULL);
            }
        }

        void litter(long garbage) {
            int[] fields = {};
            long[] data = new long[GARBAGE_WORDS - 1];
            for (long left = garbage; left > 0; left -= GARBAGE_WORDS) {
                Cells.require(mutator.allocate(WORK, Kind.IMMUTABLE, fields, data));
            }
            mutator.copy(WORK, Mutator.NULL);
        }

        @Override
        public void run() {
            for (int step = 0; step < turns * parts; step++) {
                walk(step % parts, Structure.Edges.IGNORED);
                build(step % parts);
                litter(2 * partWords);
            }
        }

        /** Its figures describe the heap after one more collection. */
        @Override
        public Map<String, Number> check() {
            mutator.collect(Scope.FULL);
            long[] distances = new long[Census.BUCKETS.size()];
            walk(parts / 2, (parent, child) -> distances[Census.bucket(mutator.peek(parent), mutator.peek(child))]++);
            Map<String, Number> figures = new LinkedHashMap<>();
            mutator.inspect(() -> figures.put("liveWords", meter.words(Region.Use.OBJECTS)));
            figures.put(
                    "pointersWithin64Bytes",
                    (double) distances[0] / Arrays.stream(distances).sum());
            return figures;
        }
    }
}
