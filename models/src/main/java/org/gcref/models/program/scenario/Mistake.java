package org.gcref.models.program.scenario;

import org.gcref.models.program.BadInput;

/** An error in a scenario or a file of faults, found while reading or running it. */
public final class Mistake extends BadInput {
    public Mistake(String file, int line, String cause, String hint) {
        super(file + ":" + line + ": " + cause + System.lineSeparator() + "  hint: " + hint);
    }
}
