package org.gcref.models.program.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.models.program.BadInput;

/** Turns the bytes of a scenario into lines and words. All leniency about how the file was saved is here. */
public final class SourceText {
    static final int MAX_BYTES = 256 << 20;
    static final int MAX_LINES = 5_000_000;

    private static final Charset LEGACY = Charset.forName("windows-1252");
    private static final Pattern LINE_END = Pattern.compile("\\r*\\n|[\\r\\x{85}\\x{2028}\\x{2029}]");
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char ZERO_WIDTH_SPACE = 0x200B;
    private static final char DOS_END_OF_FILE = 0x1A;

    private SourceText() {}

    /** The lines of a file. */
    public static List<String> read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > MAX_BYTES ? null : in.readNBytes(MAX_BYTES + 1);
            if (bytes == null || bytes.length > MAX_BYTES) {
                throw new Mistake(
                        file.toString(), 1, "the file is larger than " + (MAX_BYTES >> 20) + " MiB", "use 'repeat'");
            }
            return lines(file.toString(), bytes);
        } catch (IOException e) {
            throw BadInput.unreadable(file, e);
        }
    }

    static List<String> lines(String name, byte[] bytes) {
        String text = decode(bytes);
        if (text.indexOf('\0') >= 0) {
            throw new Mistake(
                    name, 1, "this is not a text file", "save it as UTF-8, or as UTF-16 with a byte-order mark");
        }
        List<String> lines = new ArrayList<>();
        Matcher end = LINE_END.matcher(text);
        for (int start = 0; start < text.length(); ) {
            if (lines.size() == MAX_LINES) {
                throw new Mistake(name, MAX_LINES + 1, "there are more than " + MAX_LINES + " lines", "use 'repeat'");
            }
            boolean found = end.find();
            lines.add(text.substring(start, found ? end.start() : text.length()));
            start = found ? end.end() : text.length();
        }
        return lines;
    }

    private static String decode(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        if (mark == 0xFEFF || mark == 0xFFFE) {
            return new String(bytes, StandardCharsets.UTF_16);
        }
        // A byte that is not UTF-8 comes from a legacy code page. In a comment it is ignored like anything else.
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, LEGACY));
        }
        return out.flip().toString();
    }

    static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        int comment = line.indexOf('#');
        int length = comment < 0 ? line.length() : comment;
        for (int start = 0; start < length; start++) {
            int end = start;
            while (end < length && !isSpace(line.charAt(end))) {
                end++;
            }
            if (end > start) {
                words.add(line.substring(start, end));
            }
            start = end;
        }
        return words;
    }

    private static boolean isSpace(char c) {
        if (c >= ' ' && c <= '~') {
            return c == ' ';
        }
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || c == BYTE_ORDER_MARK
                || c == ZERO_WIDTH_SPACE
                || c == DOS_END_OF_FILE;
    }
}
