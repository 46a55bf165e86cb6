package org.gcref.models.harness.fuzz;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Delays;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.mutate.Programs;
import org.gcref.models.program.scenario.Scenario;

/**
 * All that the search mutates: a program, its heap, the collector's options and a schedule.
 *
 * @param body the program without its first two lines
 * @param seed the schedule on the checking machine
 * @param delays if present, the schedule under the explorer, which is used instead
 */
public record Input(List<String> body, int heapWords, Map<String, String> options, long seed, Optional<Delays> delays) {
    Input withProgram(List<String> lines, int words) {
        return new Input(lines, words, options, seed, delays);
    }

    Input withOptions(Map<String, String> others) {
        return new Input(body, heapWords, others, seed, delays);
    }

    Input checked(long schedule) {
        return new Input(body, heapWords, options, schedule, Optional.empty());
    }

    Input explored(Delays schedule) {
        return new Input(body, heapWords, options, 0, Optional.of(schedule));
    }

    /** A subject with those of these options that it has not fixed, and that it takes. */
    Subject applyTo(Subject fixed) {
        return apply(options, fixed);
    }

    static Subject apply(Map<String, String> options, Subject fixed) {
        Subject subject = fixed;
        for (int pass = 0; pass < 2; pass++) {
            // An option may be legal only beside one that comes after it.
            for (Map.Entry<String, String> option : options.entrySet()) {
                subject = subject.withIfFree(option.getKey(), option.getValue());
            }
        }
        return subject;
    }

    /**
     * The trial that this stands for.
     *
     * @throws BadInput if the program does not parse
     */
    public Trial<Scenario> on(Subject fixed, String name) {
        Subject subject = applyTo(fixed);
        Scenario scenario =
                Programs.scenario(name, Math.max(heapWords, subject.guarantees().minimumWords()), body);
        return delays.isPresent()
                ? new Trial<>(subject, scenario, Search.of(delays.get()))
                : new Trial<>(subject, scenario, OptionalLong.of(seed));
    }
}
