package org.gcref.stress.dump;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.zip.ZipException;
import org.gcref.models.program.BadInput;
import org.gcref.stress.graphs.Graph;

/** The object graph of a heap dump. Objects are numbered in the order of their addresses in the dumped JVM. */
public final class DumpGraph {
    /** A null pointer, or one to an object that the dump leaves out. */
    static final int NULL = -1;

    private final Counts counts;
    private final int[][] pointers;
    private final int[] dataWords;
    private final int[] roots;
    private final int dumps;

    /** How many objects of each sort the dump has, live or not. */
    public record Counts(long instances, long objectArrays, long primitiveArrays, long classes) {}

    DumpGraph(Counts counts, int[][] pointers, int[] dataWords, int[] roots, int dumps) {
        this.dumps = dumps;
        this.counts = counts;
        this.pointers = pointers;
        this.dataWords = dataWords;
        this.roots = roots;
    }

    /**
     * Reads the first dump in an HPROF file, plain or gzipped.
     *
     * @throws BadInput if the file is missing, cut short, damaged or something else
     */
    public static DumpGraph read(Path file) {
        return read(file, 1);
    }

    /** The same for any of its dumps, counting from 1. */
    public static DumpGraph read(Path source, int number) {
        try (HprofFile file = HprofFile.open(source)) {
            for (int dumps = 0; dumps < number; dumps++) {
                if (!file.nextDump()) {
                    throw new BadInput(source
                            + (dumps == 0
                                    ? ": the file has no heap in it; it is cut short, or a profile of another kind"
                                    : ": there is no dump " + number + " in this file, which has " + dumps));
                }
            }
            return DumpReader.read(file, number);
        } catch (EOFException e) {
            throw new BadInput(source + ": the dump is cut short; copy or take it again");
        } catch (ZipException e) {
            throw new BadInput(source + ": the gzip data is damaged (" + e.getMessage() + ")");
        } catch (IOException e) {
            throw BadInput.unreadable(source, e);
        }
    }

    /** How many dumps its file has. */
    public int dumps() {
        return dumps;
    }

    public Counts counts() {
        return counts;
    }

    int objects() {
        return pointers.length;
    }

    int[] pointers(int object) {
        return pointers[object];
    }

    int dataWords(int object) {
        return dataWords[object];
    }

    int[] roots() {
        return roots;
    }

    /** The reachable objects in their order, and last one that points to the roots. */
    public Graph reachable() {
        BitSet live = new BitSet();
        Deque<int[]> unscanned = new ArrayDeque<>(List.of(roots));
        while (!unscanned.isEmpty()) {
            for (int target : unscanned.pop()) {
                if (target != NULL && !live.get(target)) {
                    live.set(target);
                    unscanned.push(pointers[target]);
                }
            }
        }
        int[] order = live.stream().toArray();
        IntUnaryOperator renumber = object -> object == NULL ? Graph.NULL : Arrays.binarySearch(order, object);
        Graph.Builder graph = new Graph.Builder();
        for (int object : order) {
            graph.add(
                    dataWords[object],
                    Arrays.stream(pointers[object]).map(renumber).toArray());
        }
        graph.add(0, Arrays.stream(roots).map(renumber).toArray());
        return graph.build();
    }
}
