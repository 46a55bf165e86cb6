package org.gcref.models.program.scenario;

import org.gcref.models.program.BadInput;

/** An error in a scenario or a file of faults, found while reading or running it. */
public final class Mistake extends BadInput {
    private final String file;
    private final int line;
    private final String reason;

    public Mistake(String file, int line, String cause, String hint) {
        super(file + ":" + line + ": " + cause + System.lineSeparator() + "  hint: " + hint);
        this.file = file;
        this.line = line;
        reason = cause;
    }

    int line() {
        return line;
    }

    /** What is wrong, without the place and the hint. */
    public String reason() {
        return reason;
    }

    Mistake withHint(String hint) {
        return new Mistake(file, line, reason, hint);
    }
}
