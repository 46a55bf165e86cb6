package org.gcref.models.harness.run;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;

/** Writes files that are whole or not there: one that is cut off would pass for a result. */
public final class WholeFiles {
    private WholeFiles() {}

    /** As {@link Files#write}. A file that cannot be opened is left alone. */
    public static Path write(Path file, byte[] bytes, OpenOption... options) throws IOException {
        OutputStream opened = Files.newOutputStream(file, options);
        try (OutputStream out = opened) {
            out.write(bytes);
        } catch (IOException e) {
            if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                Files.delete(file);
            }
            throw e;
        }
        return file;
    }
}
