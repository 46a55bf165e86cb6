package org.gcref.cli.base;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Standard output, which remembers an error that a {@code PrintWriter} would swallow. */
public final class StandardOutput extends FilterOutputStream {
    private volatile @Nullable IOException error;

    public StandardOutput() {
        super(new FileOutputStream(FileDescriptor.out));
    }

    @Override
    public void write(byte[] bytes, int from, int count) {
        try {
            out.write(bytes, from, count);
        } catch (IOException e) {
            error = e;
        }
    }

    /** Why results were lost, if any were. A reader that has stopped reading, as {@code head} does, wanted no more. */
    public Optional<String> loss() {
        return Optional.ofNullable(error)
                .map(cause -> String.valueOf(cause.getMessage()))
                .filter(cause -> !cause.equals("Broken pipe"));
    }
}
