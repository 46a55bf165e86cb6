package org.gcref.stress.dump;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.gcref.models.program.BadInput;

/**
 * A whole, uncompressed HPROF file in a temporary folder. The parser writes its index beside the file that it opens, so
 * it never gets the user's own.
 */
final class HprofFile implements AutoCloseable {
    /** The most that a gzipped dump may unpack to. */
    private static final long MAX_BYTES = 16L << 30;

    private static final String MAGIC = "JAVA PROFILE 1.0.";

    /** The magic, a version digit and a zero byte, the size of an identifier, and a time stamp. */
    private static final int HEADER_BYTES = MAGIC.length() + 2 + Integer.BYTES + Long.BYTES;

    private static final int RECORD_HEADER_BYTES = 9;
    private static final int HEAP_DUMP = 0x0C;
    private static final int HEAP_DUMP_SEGMENT = 0x1C;
    private static final int HEAP_DUMP_END = 0x2C;

    private final Path folder;
    private final Thread cleaner;

    private HprofFile(Path folder) {
        this.folder = folder;
        cleaner = new Thread(() -> delete(folder.toFile()));
        Runtime.getRuntime().addShutdownHook(cleaner);
    }

    /** Copies or unpacks a dump, checking on the way that it is one and is whole. */
    static HprofFile copyOf(Path source) {
        HprofFile copy;
        try {
            copy = new HprofFile(Files.createTempDirectory("gcref-dump"));
        } catch (IOException e) {
            throw new BadInput("cannot make a temporary folder for the dump: " + e.getMessage());
        }
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(source), 1 << 16);
                InputStream in = unzipped(raw);
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(copy.path()), 1 << 16)) {
            copyRecords(source, in, out);
            return copy;
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw explain(source, e);
        }
    }

    private static RuntimeException explain(Path source, Exception e) {
        if (e instanceof EOFException) {
            return new BadInput(source + ": the dump is cut short; copy or take it again");
        }
        if (e instanceof ZipException) {
            return new BadInput(source + ": the gzip data is damaged (" + e.getMessage() + ")");
        }
        return e instanceof IOException io ? BadInput.unreadable(source, io) : (RuntimeException) e;
    }

    private static InputStream unzipped(InputStream in) throws IOException {
        in.mark(2);
        boolean gzip = in.read() == 0x1F && in.read() == 0x8B;
        in.reset();
        return gzip ? new BufferedInputStream(new GZIPInputStream(in, 1 << 16), 1 << 16) : in;
    }

    private static void copyRecords(Path source, InputStream in, OutputStream out) throws IOException {
        byte[] magic = in.readNBytes(MAGIC.length());
        if (!new String(magic, StandardCharsets.ISO_8859_1).equals(MAGIC)) {
            throw new BadInput(source + ": " + (magic.length == 0 ? "the file is empty, so it is " : "")
                    + "not an HPROF heap dump; make one with: jcmd PID GC.heap_dump FILE");
        }
        out.write(magic);
        byte[] buffer = new byte[1 << 16];
        transfer(in, out, HEADER_BYTES - MAGIC.length(), buffer);
        long total = 0;
        boolean begun = false;
        boolean complete = false;
        for (int tag = in.read(); tag >= 0; tag = in.read()) {
            out.write(tag);
            transfer(in, out, RECORD_HEADER_BYTES - 1, buffer);
            long length = Integer.toUnsignedLong(ByteBuffer.wrap(buffer).getInt(Integer.BYTES));
            total += RECORD_HEADER_BYTES + length;
            if (total > MAX_BYTES) {
                throw new BadInput(source + ": the dump is larger than " + (MAX_BYTES >> 30) + " GiB");
            }
            transfer(in, out, length, buffer);
            begun |= tag == HEAP_DUMP || tag == HEAP_DUMP_SEGMENT;
            complete = tag == HEAP_DUMP || tag == HEAP_DUMP_END || (complete && tag != HEAP_DUMP_SEGMENT);
        }
        if (!begun) {
            throw new BadInput(source + ": the file has no heap in it; it is cut short, or a profile of another kind");
        }
        if (!complete) {
            throw new EOFException();
        }
    }

    private static void transfer(InputStream in, OutputStream out, long count, byte[] buffer) throws IOException {
        for (long left = count; left > 0; ) {
            int wanted = (int) Math.min(left, buffer.length);
            if (in.readNBytes(buffer, 0, wanted) < wanted) {
                throw new EOFException();
            }
            out.write(buffer, 0, wanted);
            left -= wanted;
        }
    }

    Path path() {
        return folder.resolve("heap.hprof");
    }

    @Override
    public void close() {
        delete(folder.toFile());
        Runtime.getRuntime().removeShutdownHook(cleaner);
    }

    private static void delete(File file) {
        File[] children = file.listFiles();
        for (File child : children == null ? new File[0] : children) {
            delete(child);
        }
        if (!file.delete()) {
            // Some systems refuse while the parser still has the file mapped.
            file.deleteOnExit();
        }
    }
}
