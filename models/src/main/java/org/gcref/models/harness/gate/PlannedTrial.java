package org.gcref.models.harness.gate;

import java.util.Locale;
import java.util.function.Supplier;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.program.scenario.Scenario;

/** A trial that is made when it is needed. */
public record PlannedTrial(Group group, Supplier<Trial<Scenario>> maker) implements Supplier<Trial<Scenario>> {
    /**
     * Trials that are among the {@linkplain DefaultTrials default ones} together, or not at all.
     *
     * @param part which part of a sample it is, from 1; or 0 if it is no sample, and has a name instead
     */
    public record Group(Judge judge, int part, String name) {
        static Group part(Judge judge, int part) {
            return new Group(judge, part, Integer.toString(part));
        }

        @Override
        public String toString() {
            return judge.name().toLowerCase(Locale.ROOT).replace('_', '-') + "/" + name;
        }
    }

    @Override
    public Trial<Scenario> get() {
        return maker.get();
    }
}
