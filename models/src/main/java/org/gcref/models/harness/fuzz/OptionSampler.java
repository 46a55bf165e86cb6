package org.gcref.models.harness.fuzz;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.mutate.Boundaries;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;

/** Chooses the options of a search's inputs, among those that its subject has not fixed. */
final class OptionSampler {
    static final int LARGEST_OPTION = 70_000;
    private static final int USUAL_OPTION = 80;
    private static final int MOST_WORKERS = 5;

    private final Subject subject;
    private final Boundaries constants;
    private final SplittableRandom random;

    OptionSampler(Subject subject, Boundaries constants, SplittableRandom random) {
        this.subject = subject;
        this.constants = constants;
        this.random = random;
    }

    private boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /**
     * Sampled options, and half the time only a few of them. Many options turn something off, so code that needs several at
     * their defaults seldom runs when all are sampled.
     */
    Subject varied(Subject base) {
        Subject sampled = base.vary(random);
        return oneIn(2) ? sampled : crossed(base, sampled);
    }

    /** Settings for the explorer. Where mutators race, workers mostly just multiply the steps. */
    Subject racing(boolean threads) {
        Subject small = threads && !oneIn(4) ? subject.withOneWorker() : subject;
        Subject varied = oneIn(2) ? varied(small.forExploring()) : varied(small).forExploring();
        // A table that is nearly full is where threads meet.
        return oneIn(3) ? Input.apply(reconfigured(varied.settings().explicit(), varied), subject) : varied;
    }

    /** The options of one, with a few of another's. */
    Subject crossed(Subject most, Subject few) {
        Map<String, String> options = new TreeMap<>();
        for (Option option : subject.collector().options()) {
            Settings from = (oneIn(4) ? few : most).settings();
            if (from.explicit().containsKey(option.key())) {
                options.put(option.key(), from.text(option));
            }
        }
        return Input.apply(options, subject);
    }

    /** Some options, with one of them changed. */
    Map<String, String> reconfigured(Map<String, String> options, Subject varied) {
        Map<String, String> changed = new TreeMap<>(options);
        if (!subject.collector().options().isEmpty()) {
            Option option = oneOf(subject.collector().options());
            long most = option.key().equals(Subject.WORKERS) ? MOST_WORKERS : oneIn(8) ? LARGEST_OPTION : USUAL_OPTION;
            String number = Long.toString(boundaries(varied).any(random, most));
            changed.put(option.key(), option.allows(number) && oneIn(2) ? number : oneOf(option.samples()));
            changed.remove(option.key(), option.defaultValue());
        }
        return changed;
    }

    /** The collector's constants, and the numbers among its options. */
    Boundaries boundaries(Subject varied) {
        return constants.with(varied.collector().options().stream()
                .map(varied.settings()::text)
                .filter(value -> value.matches("[0-9]{1,7}"))
                .map(Long::valueOf)
                .filter(value -> value > 2)
                .toList());
    }
}
