package org.gcref.cli;

import java.util.Locale;

/** An exit status. Where several apply, the later one here wins. */
enum Status {
    PASS(0),
    INCONCLUSIVE(3),
    FAIL(1),
    BAD_INPUT(2);

    private final int code;

    Status(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    Status and(Status other) {
        return compareTo(other) >= 0 ? this : other;
    }

    /** The word for a verdict, in text and in JSON. */
    String verdict() {
        return name().toLowerCase(Locale.ROOT);
    }
}
