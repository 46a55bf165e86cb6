package org.gcref.stress.dump;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.gcref.spec.Header;

/** The roots, classes and objects of one dump, as its records give them. An object may come before its class. */
final class HeapRecords {
    /** The type of a field or an element that is a reference. */
    static final int OBJECT = 2;

    private static final byte[] NO_BYTES = {};

    /** The bytes of each type from {@code boolean}, which is 4, to {@code long}. */
    private static final int[] PRIMITIVE_BYTES = {1, 2, 4, 8, 1, 2, 4, 8};

    private static final int FIRST_PRIMITIVE = 4;

    final LongStream.Builder roots = LongStream.builder();
    final Map<Long, DumpedClass> classes = new LinkedHashMap<>();
    final List<DumpedObject> objects = new ArrayList<>();
    private final HprofFile file;

    /**
     * A class.
     *
     * @param references what its static fields, its loader, its signers, its protection domain and its constant pool hold
     * @param fieldTypes those of the instance fields that it declares
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
    record DumpedClass(long superclass, long[] references, long staticBytes, byte[] fieldTypes) {}

    /** What is no class. */
    enum Sort {
        INSTANCE,
        OBJECT_ARRAY,
        PRIMITIVE_ARRAY
    }

    /**
     * An instance or an array.
     *
     * @param detail the class of an instance, or the bytes of a primitive array, whose contents are not kept
     */
    @SuppressWarnings("ArrayRecordComponent") // The same.
    record DumpedObject(Sort sort, long id, long detail, byte[] contents) {}

    private HeapRecords(HprofFile file) {
        this.file = file;
    }

    /** Reads the dump that a file is at. */
    static HeapRecords read(HprofFile file) throws IOException {
        HeapRecords records = new HeapRecords(file);
        while (file.hasMore()) {
            records.readRecord((int) file.number(1));
        }
        return records;
    }

    /** The tags from 0x89 to 0xfe are Android's. */
    private void readRecord(int tag) throws IOException {
        switch (tag) {
            case 0xff, 0x05, 0x07, 0x89, 0x8a, 0x8b, 0x8c, 0x8d -> root(0);
            case 0x01 -> root(file.idBytes());
            case 0x04, 0x06 -> root(Integer.BYTES);
            case 0x02, 0x03, 0x08, 0x8e -> root(2 * Integer.BYTES);
            // An object that is known to be unreachable, and the name of the heap that the next ones are in.
            case 0x90 -> file.id();
            case 0xfe -> file.skip(Integer.BYTES + (long) file.idBytes());
            case 0x20 -> classes.putIfAbsent(idAndStackTrace(), readClass());
            case 0x21 ->
                objects.add(new DumpedObject(
                        Sort.INSTANCE, idAndStackTrace(), file.id(), contents(file.number(Integer.BYTES))));
            case 0x22 -> {
                long id = idAndStackTrace();
                long length = file.number(Integer.BYTES);
                file.id();
                objects.add(new DumpedObject(Sort.OBJECT_ARRAY, id, 0, contents(length * file.idBytes())));
            }
            case 0x23, 0xc3 -> {
                long id = idAndStackTrace();
                long bytes = file.number(Integer.BYTES) * primitiveBytes((int) file.number(1));
                file.skip(tag == 0x23 ? bytes : 0);
                objects.add(new DumpedObject(Sort.PRIMITIVE_ARRAY, id, bytes, NO_BYTES));
            }
            default -> throw file.damaged(String.format("a record of its heap has the unknown tag 0x%02x", tag));
        }
    }

    private void root(int moreBytes) throws IOException {
        roots.add(file.id());
        file.skip(moreBytes);
    }

    private long idAndStackTrace() throws IOException {
        long id = file.id();
        file.skip(Integer.BYTES);
        return id;
    }

    private byte[] contents(long bytes) throws IOException {
        if (bytes > (long) Header.MAX_FIELDS * file.idBytes()) {
            // If the bytes are not there it is damage, and no matter of size.
            file.skip(bytes);
            throw file.tooLarge(bytes / file.idBytes());
        }
        return bytes == 0 ? NO_BYTES : file.bytes((int) bytes);
    }

    private DumpedClass readClass() throws IOException {
        long superclass = file.id();
        long loader = file.id();
        LongStream.Builder others = LongStream.builder().add(file.id()).add(file.id());
        // Two reserved identifiers, and the size of an instance.
        file.skip(2L * file.idBytes() + Integer.BYTES);
        for (long constants = file.number(Short.BYTES); constants > 0; constants--) {
            file.skip(Short.BYTES);
            readValue(others);
        }
        LongStream.Builder statics = LongStream.builder();
        long staticBytes = 0;
        for (long fields = file.number(Short.BYTES); fields > 0; fields--) {
            file.id();
            staticBytes += readValue(statics);
        }
        byte[] types = new byte[(int) file.number(Short.BYTES)];
        for (int field = 0; field < types.length; field++) {
            file.id();
            types[field] = (byte) file.number(1);
            bytesOf(types[field]);
        }
        LongStream references =
                LongStream.concat(statics.add(loader).build(), others.build().filter(id -> id != 0));
        return new DumpedClass(superclass, references.toArray(), staticBytes, types);
    }

    /** Reads a type and a value. A reference is added to those so far; of anything else, the size is returned. */
    private int readValue(LongStream.Builder references) throws IOException {
        int type = (int) file.number(1);
        if (type == OBJECT) {
            references.add(file.id());
            return 0;
        }
        file.skip(primitiveBytes(type));
        return primitiveBytes(type);
    }

    int bytesOf(int type) {
        return type == OBJECT ? file.idBytes() : primitiveBytes(type);
    }

    private int primitiveBytes(int type) {
        if (type < FIRST_PRIMITIVE || type >= FIRST_PRIMITIVE + PRIMITIVE_BYTES.length) {
            throw file.damaged("a field or an array has the unknown type " + type);
        }
        return PRIMITIVE_BYTES[type - FIRST_PRIMITIVE];
    }
}
