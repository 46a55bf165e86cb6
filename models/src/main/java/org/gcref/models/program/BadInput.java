package org.gcref.models.program;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A user's file or program cannot be used. The message names the cause, and is all that the user needs to see. */
public class BadInput extends RuntimeException {
    public BadInput(String message) {
        super(message, null, false, false);
    }

    /** The error for a file that cannot be read. */
    public static BadInput unreadable(Path file, IOException cause) {
        String why = cause instanceof NoSuchFileException
                ? "no such file"
                : cause instanceof AccessDeniedException
                        ? "permission denied"
                        : Files.isDirectory(file) ? "is a directory" : "cannot be read: " + cause.getMessage();
        return new BadInput(file + ": " + why);
    }
}
