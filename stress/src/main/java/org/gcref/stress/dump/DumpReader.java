package org.gcref.stress.dump;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gcref.spec.Header;

/**
 * Turns the records of a dump into a {@link DumpGraph}. A reference becomes a pointer, and primitives are packed into
 * data words. A class is an object too, and every class is a root.
 */
final class DumpReader {
    private static final int[] NO_POINTERS = {};

    private final HprofFile file;
    private final HeapRecords records;
    private final long[] ids;
    private final int[][] pointers;
    private final int[] dataWords;
    private final BitSet defined = new BitSet();

    /** For each class that has an instance, where the references are among its bytes. */
    private final Map<Long, int[]> offsets = new HashMap<>();

    private DumpReader(HprofFile file, HeapRecords records) {
        this.file = file;
        this.records = records;
        long[] all = LongStream.concat(
                        records.classes.keySet().stream().mapToLong(Long::longValue),
                        records.objects.stream().mapToLong(HeapRecords.DumpedObject::id))
                .sorted()
                .toArray();
        ids = IntStream.range(0, all.length)
                .filter(index -> index == 0 || all[index] != all[index - 1])
                .mapToLong(index -> all[index])
                .toArray();
        pointers = new int[ids.length][];
        Arrays.fill(pointers, NO_POINTERS);
        dataWords = new int[ids.length];
    }

    /** Reads the dump that a file is at, and then the rest of the file to count its dumps. */
    static DumpGraph read(HprofFile file, int number) throws IOException {
        DumpReader reader = new DumpReader(file, HeapRecords.read(file));
        DumpGraph.Counts counts = reader.defineAll();
        int[] roots = LongStream.concat(
                        reader.records.roots.build(),
                        reader.records.classes.keySet().stream().mapToLong(Long::longValue))
                .mapToInt(reader::numberOf)
                .filter(root -> root != DumpGraph.NULL)
                .sorted()
                .toArray();
        int dumps = number;
        while (file.nextDump()) {
            dumps++;
        }
        return new DumpGraph(counts, reader.pointers, reader.dataWords, roots, dumps);
    }

    private DumpGraph.Counts defineAll() {
        records.classes.forEach((id, type) -> define(
                id, LongStream.of(type.references()).mapToInt(this::numberOf).toArray(), type.staticBytes()));
        Map<HeapRecords.Sort, Long> counts = new EnumMap<>(HeapRecords.Sort.class);
        for (HeapRecords.DumpedObject object : records.objects) {
            byte[] contents = object.contents();
            int[] places = switch (object.sort()) {
                case INSTANCE -> offsets.computeIfAbsent(object.detail(), this::offsetsIn);
                case OBJECT_ARRAY ->
                    IntStream.range(0, contents.length / file.idBytes())
                            .map(index -> index * file.idBytes())
                            .toArray();
                case PRIMITIVE_ARRAY -> NO_POINTERS;
            };
            if (places.length > 0 && places[places.length - 1] + file.idBytes() > contents.length) {
                throw file.damaged("an instance is shorter than its class says");
            }
            int[] targets = places.length == 0 ? NO_POINTERS : new int[places.length];
            Arrays.setAll(targets, index -> numberOf(idAt(contents, places[index])));
            long bytes = object.sort() == HeapRecords.Sort.PRIMITIVE_ARRAY
                    ? object.detail()
                    : contents.length - (long) places.length * file.idBytes();
            counts.merge(object.sort(), define(object.id(), targets, bytes) ? 1L : 0L, Long::sum);
        }
        return new DumpGraph.Counts(
                counts.getOrDefault(HeapRecords.Sort.INSTANCE, 0L),
                counts.getOrDefault(HeapRecords.Sort.OBJECT_ARRAY, 0L),
                counts.getOrDefault(HeapRecords.Sort.PRIMITIVE_ARRAY, 0L),
                records.classes.size());
    }

    /** An instance has the fields of its own class, and then those of each superclass. */
    private int[] offsetsIn(long type) {
        IntStream.Builder found = IntStream.builder();
        long offset = 0;
        int depth = 0;
        for (long id = type; id != 0 || depth == 0; depth++) {
            HeapRecords.DumpedClass declaring = records.classes.get(id);
            if (declaring == null || depth > records.classes.size() || offset > Header.MAX_FIELDS) {
                throw file.damaged(
                        declaring == null
                                ? String.format("it has no class 0x%x, which an instance needs", id)
                                : "a class is its own superclass");
            }
            for (byte field : declaring.fieldTypes()) {
                if (field == HeapRecords.OBJECT) {
                    found.add((int) offset);
                }
                offset += records.bytesOf(field);
            }
            id = declaring.superclass();
        }
        return found.build().toArray();
    }

    private long idAt(byte[] contents, int offset) {
        ByteBuffer bytes = ByteBuffer.wrap(contents);
        return file.idBytes() == Long.BYTES ? bytes.getLong(offset) : Integer.toUnsignedLong(bytes.getInt(offset));
    }

    /** Says whether the object is new. Some dumpers write one twice. */
    private boolean define(long id, int[] targets, long dataBytes) {
        long words = (dataBytes + Long.BYTES - 1) / Long.BYTES;
        if (!Header.fits(targets.length, words)) {
            throw file.tooLarge(words);
        }
        int number = Arrays.binarySearch(ids, id);
        if (defined.get(number)) {
            return false;
        }
        defined.set(number);
        pointers[number] = targets;
        dataWords[number] = (int) words;
        return true;
    }

    private int numberOf(long id) {
        return id == 0 ? DumpGraph.NULL : Math.max(DumpGraph.NULL, Arrays.binarySearch(ids, id));
    }
}
