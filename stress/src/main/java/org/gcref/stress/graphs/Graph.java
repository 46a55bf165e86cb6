package org.gcref.stress.graphs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.spec.SettingsException;

/**
 * Immutable objects, numbered in the order of their allocation. The last is the root, and reaches them all. Data word
 * {@code w} of object {@code n} holds {@code n + w}.
 *
 * <p>Its file has 32-bit integers in the machine's byte order: the number of objects; for each object, and once more at
 * the end, how many pointers come before it; each object's number of data words; and the targets of all pointers.
 */
public final class Graph {
    /** The target of a null pointer. */
    public static final int NULL = -1;

    private final ByteBuffer bytes;
    private final IntBuffer numbers;

    private Graph(ByteBuffer bytes) {
        this.bytes = bytes;
        numbers = bytes.order(ByteOrder.nativeOrder()).asIntBuffer();
    }

    /** Maps a file, so that the graph takes no room in the JVM's heap. */
    public static Graph read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return new Graph(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()));
        }
    }

    public void write(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            for (ByteBuffer rest = bytes.duplicate(); rest.hasRemaining(); ) {
                channel.write(rest);
            }
        }
    }

    public int objects() {
        return numbers.get(0);
    }

    public int root() {
        return objects() - 1;
    }

    private int pointersBefore(int object) {
        return numbers.get(1 + object);
    }

    public int pointers(int object) {
        return pointersBefore(object + 1) - pointersBefore(object);
    }

    public int dataWords(int object) {
        return numbers.get(2 + objects() + object);
    }

    public int target(int object, int field) {
        return numbers.get(2 + 2 * objects() + pointersBefore(object) + field);
    }

    public static long datum(int object, int word) {
        return (long) object + word;
    }

    /** Headers, data and pointers. */
    public long words() {
        return IntStream.range(0, objects())
                .mapToLong(object -> 1L + pointers(object) + dataWords(object))
                .sum();
    }

    /** Whether every pointer leads to an earlier object, so that a pure language can build this. */
    public boolean pointsOnlyBack() {
        return IntStream.range(0, objects())
                .allMatch(object ->
                        IntStream.range(0, pointers(object)).allMatch(field -> target(object, field) < object));
    }

    /** Collects objects, the root last. */
    public static final class Builder {
        private final IntStream.Builder pointersBefore = IntStream.builder().add(0);
        private final IntStream.Builder dataWords = IntStream.builder();
        private final IntStream.Builder targets = IntStream.builder();
        private int objects;
        private int pointers;

        /** Adds an object, and returns its number. */
        public int add(int data, int... fields) {
            for (int target : fields) {
                targets.add(target);
            }
            pointers += fields.length;
            pointersBefore.add(pointers);
            dataWords.add(data);
            return objects++;
        }

        public Graph build() {
            long size = Integer.BYTES * (2 + 2L * objects + pointers);
            if (size > Integer.MAX_VALUE - Long.BYTES) {
                throw new SettingsException("a graph of " + objects + " objects and " + pointers
                        + " pointers is too large: its description may take 2 GiB");
            }
            Graph graph = new Graph(ByteBuffer.allocate((int) size));
            IntBuffer rest = graph.numbers.duplicate().put(objects);
            Stream.of(pointersBefore, dataWords, targets)
                    .forEach(part -> part.build().forEach(rest::put));
            return graph;
        }
    }
}
