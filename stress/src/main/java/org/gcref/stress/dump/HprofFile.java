package org.gcref.stress.dump;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.gcref.models.program.BadInput;
import org.gcref.spec.Header;

/**
 * The records of an HPROF file, plain or gzipped, read once from start to end. It gives the bytes of one heap dump at a
 * time, joined up from its segments, and passes over whatever lies between them.
 */
final class HprofFile implements AutoCloseable {
    /** The most that a dump may have, once it is unpacked. */
    private static final long MAX_BYTES = 16L << 30;

    private static final String MAGIC = "JAVA PROFILE 1.0.";
    private static final int RECORD_HEADER_BYTES = 9;
    private static final int HEAP_DUMP = 0x0C;
    private static final int HEAP_DUMP_SEGMENT = 0x1C;
    private static final int HEAP_DUMP_END = 0x2C;
    private static final int END_OF_FILE = -1;
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path source;
    private final DataInputStream in;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private int idBytes;
    private long total;

    /** What is left of the record in hand, and whether other segments may follow it. */
    private long left;

    private boolean segmented;

    private HprofFile(Path source, InputStream bytes) {
        this.source = source;
        in = new DataInputStream(bytes);
    }

    /** Opens a file, and checks that it is one of these. */
    static HprofFile open(Path source) throws IOException {
        InputStream raw = new BufferedInputStream(
                new FilterInputStream(Files.newInputStream(source)) {
                    /** A pipe cannot say, and gzip would stop after its first member on hearing 0. */
                    @Override
                    public int available() {
                        return 1;
                    }
                },
                BUFFER_BYTES);
        try {
            raw.mark(2);
            boolean gzip = raw.read() == 0x1F && raw.read() == 0x8B;
            raw.reset();
            HprofFile file = new HprofFile(
                    source, gzip ? new BufferedInputStream(new GZIPInputStream(raw, BUFFER_BYTES), BUFFER_BYTES) : raw);
            byte[] magic = file.in.readNBytes(MAGIC.length());
            if (!new String(magic, StandardCharsets.ISO_8859_1).equals(MAGIC)) {
                throw new BadInput(source + ": " + (magic.length == 0 ? "the file is empty, so it is " : "")
                        + "not an HPROF heap dump; make one with: jcmd PID GC.heap_dump FILE");
            }
            file.readHeader();
            return file;
        } catch (IOException | RuntimeException e) {
            raw.close();
            throw e;
        }
    }

    /** After the magic come a version digit and a zero byte, the size of an identifier, and a time stamp. */
    private void readHeader() throws IOException {
        in.readShort();
        idBytes = in.readInt();
        in.readLong();
        if (idBytes != Integer.BYTES && idBytes != Long.BYTES) {
            throw damaged("its identifiers are said to have " + idBytes + " bytes");
        }
    }

    BadInput damaged(String how) {
        return new BadInput(source + ": the dump is damaged: " + how);
    }

    BadInput tooLarge(long words) {
        return new BadInput(source + ": an array of " + words + " words is beyond the limit of " + Header.MAX_FIELDS);
    }

    int idBytes() {
        return idBytes;
    }

    /** Passes over what is left of the present dump, and says whether another follows. */
    boolean nextDump() throws IOException {
        while (hasMore()) {
            skip(left);
        }
        int tag = nextHeapRecord();
        while (tag == HEAP_DUMP_END) {
            tag = nextHeapRecord();
        }
        segmented = tag == HEAP_DUMP_SEGMENT;
        return tag != END_OF_FILE;
    }

    /** Goes to the next record that begins, continues or ends a dump, and returns its tag. */
    private int nextHeapRecord() throws IOException {
        for (int tag = in.read(); tag != END_OF_FILE; tag = in.read()) {
            if (tag == MAGIC.charAt(0)) {
                // Another file has been appended.
                if (segmented
                        || !new String(in.readNBytes(MAGIC.length() - 1), StandardCharsets.ISO_8859_1)
                                .equals(MAGIC.substring(1))) {
                    throw damaged("a record has the unknown tag 0x4a");
                }
                readHeader();
                continue;
            }
            in.readInt();
            left = Integer.toUnsignedLong(in.readInt());
            total += RECORD_HEADER_BYTES + left;
            if (total > MAX_BYTES) {
                throw new BadInput(source + ": the dump is larger than " + (MAX_BYTES >> 30) + " GiB");
            }
            if (tag == HEAP_DUMP || tag == HEAP_DUMP_SEGMENT) {
                return tag;
            }
            skip(left);
            if (tag == HEAP_DUMP_END) {
                return tag;
            }
        }
        return END_OF_FILE;
    }

    /** Whether the present dump has another byte. */
    boolean hasMore() throws IOException {
        while (left == 0 && segmented) {
            int tag = nextHeapRecord();
            if (tag == END_OF_FILE) {
                throw new EOFException();
            }
            if (tag == HEAP_DUMP) {
                throw damaged("one dump begins inside another");
            }
            segmented = tag == HEAP_DUMP_SEGMENT;
        }
        return left > 0;
    }

    /** How many of the bytes that are wanted lie in the record in hand; it counts them as read. */
    private int take(long wanted) throws IOException {
        if (!hasMore()) {
            throw damaged("an object runs past the end of the heap");
        }
        int count = (int) Math.min(Math.min(wanted, left), BUFFER_BYTES);
        left -= count;
        return count;
    }

    /** An unsigned number of one to eight bytes. */
    long number(int bytes) throws IOException {
        long number = 0;
        for (int missing = bytes; missing > 0; ) {
            int count = take(missing);
            in.readFully(buffer, 0, count);
            for (int index = 0; index < count; index++) {
                number = number << Byte.SIZE | Byte.toUnsignedInt(buffer[index]);
            }
            missing -= count;
        }
        return number;
    }

    long id() throws IOException {
        return number(idBytes);
    }

    /** The array grows as the bytes come, so a length that is damaged costs no more than the file has. */
    byte[] bytes(int length) throws IOException {
        byte[] bytes = new byte[Math.min(length, BUFFER_BYTES)];
        for (int have = 0; have < length; ) {
            int count = take((long) length - have);
            bytes = have + count <= bytes.length
                    ? bytes
                    : Arrays.copyOf(bytes, (int) Math.min(length, 2L * (have + count)));
            in.readFully(bytes, have, count);
            have += count;
        }
        return bytes;
    }

    /** Reads and forgets: a file can be skipped past its end, and a pipe cannot be skipped at all. */
    void skip(long count) throws IOException {
        for (long missing = count; missing > 0; ) {
            int piece = take(missing);
            in.readFully(buffer, 0, piece);
            missing -= piece;
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
