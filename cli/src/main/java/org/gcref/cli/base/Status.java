package org.gcref.cli.base;

import java.util.Locale;

/** An exit status. Where several apply, the later one here wins. */
public enum Status {
    PASS(0),
    INCONCLUSIVE(3),
    FAIL(1),
    BAD_INPUT(2);

    private final int code;

    Status(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    /** What a process ends with, for a code. The launcher turns a failure's back into 1. */
    public static int processStatus(int code) {
        return code == FAIL.code ? Integer.getInteger("gcref.failure.status", code) : code;
    }

    public Status and(Status other) {
        return compareTo(other) >= 0 ? this : other;
    }

    /** The word for a verdict, in text and in JSON. */
    public String verdict() {
        return name().toLowerCase(Locale.ROOT);
    }
}
