package org.gcref.stress.dump;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes small HPROF files with four-byte identifiers, from the format's description. */
final class HprofBuilder {
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    HprofBuilder() {
        file.writeBytes("JAVA PROFILE 1.0.3\0".getBytes(StandardCharsets.ISO_8859_1));
        file.writeBytes(bytes(4, 0L));
    }

    /** Numbers, each as wide as its type, and arrays of bytes. */
    static byte[] bytes(Object... parts) {
        ByteBuffer buffer = ByteBuffer.allocate(4096);
        for (Object part : parts) {
            if (part instanceof Byte number) {
                buffer.put(number);
            } else if (part instanceof Short number) {
                buffer.putShort(number);
            } else if (part instanceof Integer number) {
                buffer.putInt(number);
            } else if (part instanceof Long number) {
                buffer.putLong(number);
            } else {
                buffer.put((byte[]) part);
            }
        }
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    static byte[] tagged(int tag, Object... parts) {
        return bytes((byte) tag, bytes(parts));
    }

    /** A class with no statics, and with a reference and an int in each instance. */
    static byte[] type(int id, int signers, int domain, int constant) {
        return tagged(
                0x20, id, 0, 0, 0, signers, domain, 0, 0, 8, (short) 1, (short) 7, (byte) 2, constant, (short) 0,
                (short) 2, 1, (byte) 2, 2, (byte) 10);
    }

    static byte[] instance(int id, int type, int next) {
        return tagged(0x21, id, 0, type, 8, next, 42);
    }

    HprofBuilder record(int tag, Object... parts) {
        byte[] body = bytes(parts);
        file.writeBytes(tagged(tag, 0, body.length, body));
        return this;
    }

    HprofBuilder segment(Object... parts) {
        return record(0x1c, parts);
    }

    HprofBuilder end() {
        return record(0x2c);
    }

    byte[] build() {
        return file.toByteArray();
    }
}
