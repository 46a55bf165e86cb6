package org.gcref.stress.bench;

import java.io.Serializable;
import java.util.Map;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.programs.Program;

/**
 * A program, and options to run it with.
 *
 * @param settings those that are set on top of the JVM's subject's
 */
public record Job(Program program, Map<String, String> settings) implements Serializable {
    public Subject applyTo(Subject subject) {
        Subject changed = subject;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            changed = changed.with(setting.getKey(), setting.getValue());
        }
        return changed;
    }
}
