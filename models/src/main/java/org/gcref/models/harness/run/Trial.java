package org.gcref.models.harness.run;

import java.util.Optional;
import java.util.OptionalLong;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.Program;
import org.gcref.spec.Collector;

/**
 * One repeatable run, or one search among runs.
 *
 * @param schedule the seed for the checking machine, or nothing for the hardware machine
 * @param search if present, the explorer is used instead of either
 * @param feedback if present, it hears what the run does and limits its work. The trial can then be run only once, and
 *     passes if the collector refuses its heap or its settings.
 */
public record Trial<P extends Program>(
        Subject subject, P program, OptionalLong schedule, Optional<Search> search, Optional<Feedback> feedback) {
    public Trial(Subject subject, P program, OptionalLong schedule, Optional<Search> search) {
        this(subject, program, schedule, search, Optional.empty());
    }

    /** A run on the hardware machine. */
    public Trial(Subject subject, P program) {
        this(subject, program, OptionalLong.empty());
    }

    public Trial(Subject subject, P program, OptionalLong schedule) {
        this(subject, program, schedule, Optional.empty());
    }

    /** A search by the explorer. */
    public Trial(Subject subject, P program, Search search) {
        this(subject, program, OptionalLong.empty(), Optional.of(search));
    }

    /** The same on another collector with the same options. */
    public Trial<P> on(Collector other) {
        return new Trial<>(new Subject(other, subject.settings()), program, schedule, search);
    }

    public Trial<P> reportingTo(Feedback listener) {
        return new Trial<>(subject, program, schedule, search, Optional.of(listener));
    }

    public boolean isOnHardware() {
        return schedule.isEmpty() && search.isEmpty();
    }
}
