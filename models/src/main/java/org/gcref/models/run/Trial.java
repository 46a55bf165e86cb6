package org.gcref.models.run;

import java.util.OptionalLong;
import org.gcref.models.judge.Subject;

/**
 * One repeatable run.
 *
 * @param schedule the seed for the checking machine, or nothing for the hardware machine
 */
public record Trial<P extends Program>(Subject subject, P program, OptionalLong schedule) {
    /** A run on the hardware machine. */
    public Trial(Subject subject, P program) {
        this(subject, program, OptionalLong.empty());
    }
}
