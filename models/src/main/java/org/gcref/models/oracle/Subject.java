package org.gcref.models.oracle;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.SettingsException;

/** A collector with its settings: the thing that is judged. */
public record Subject(Collector collector, Settings settings) {
    /** The key of the option that {@code --workers} sets. */
    public static final String WORKERS = "workers";

    public Subject(Collector collector) {
        this(collector, Settings.DEFAULTS);
    }

    public String name() {
        return collector.name();
    }

    public Guarantees guarantees() {
        return collector.guarantees(settings);
    }

    public Optional<Option> option(String key) {
        return collector.options().stream()
                .filter(option -> option.key().equals(key))
                .findFirst();
    }

    /** This subject with an option set, if the collector has it. */
    public Subject with(String key, String value) {
        return option(key)
                .map(option -> new Subject(collector, settings.with(option, value)))
                .orElse(this);
    }

    /** The same, unless the option is set already, or the collector does not take the value. */
    public Subject withIfFree(String key, String value) {
        return option(key)
                .filter(option -> !settings.explicit().containsKey(key) && option.allows(value))
                .map(option -> settings.with(option, value))
                .filter(this::isConsistent)
                .map(candidate -> new Subject(collector, candidate))
                .orElse(this);
    }

    /** The number of worker threads, which is 1 for a collector without the option. */
    public int workers() {
        return option(WORKERS).map(settings::number).orElse(1);
    }

    /** Whether it has declared that two threads can be in it at once. */
    public boolean mayRace() {
        return guarantees().threads() || hasOwnThreads();
    }

    /** Whether it may start threads besides the mutators. */
    public boolean hasOwnThreads() {
        return option(WORKERS).isPresent() || guarantees().concurrentCycles();
    }

    /** This subject with a single worker, unless their number has been set. */
    public Subject withOneWorker() {
        return settings.explicit().containsKey(WORKERS) ? this : with(WORKERS, "1");
    }

    /** This subject with the explorer's defaults for the options that are not set. */
    public Subject forExploring() {
        Subject subject = this;
        for (Option option : collector.options()) {
            if (!settings.explicit().containsKey(option.key())
                    && !option.exploredValue().equals(option.defaultValue())) {
                subject = subject.with(option.key(), option.exploredValue());
            }
        }
        return subject;
    }

    /** Every option's value, set or not. */
    public String allSettings() {
        return collector.options().stream()
                .map(option -> option.key() + "=" + settings.text(option))
                .collect(Collectors.joining(" "));
    }

    /** This subject with a sample value for some of the options that are not set. */
    public Subject vary(SplittableRandom random) {
        Settings varied = settings;
        for (Option option : collector.options()) {
            String sample = option.samples().get(random.nextInt(option.samples().size()));
            if (!settings.explicit().containsKey(option.key()) && !sample.equals(option.defaultValue())) {
                Settings candidate = varied.with(option, sample);
                varied = isConsistent(candidate) ? candidate : varied;
            }
        }
        return new Subject(collector, varied);
    }

    private boolean isConsistent(Settings candidate) {
        try {
            collector.guarantees(candidate);
            return true;
        } catch (SettingsException contradiction) {
            return false;
        }
    }

    @Override
    public String toString() {
        return settings.explicit().isEmpty() ? name() : name() + " " + settings;
    }
}
