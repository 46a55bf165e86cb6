package org.gcref.spec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** One setting of a collector, as in {@code --set KEY=VALUE}. Immutable. */
public final class Option {

    private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,18}");

    private final String key;
    private final String description;
    private final String allowed;
    private final Predicate<String> valid;
    private final List<String> samples;
    private final String explored;
    private final boolean choice;

    private Option(
            String key,
            String description,
            String allowed,
            Predicate<String> valid,
            List<String> samples,
            String explored,
            boolean choice) {
        this.explored = explored;
        this.choice = choice;
        this.key = key;
        this.description = description;
        this.allowed = allowed;
        this.valid = valid;
        this.samples = List.copyOf(samples);
    }

    /**
     * A whole number from {@code min} to {@code max}.
     *
     * @param samples the values besides the default that the judges try: those that reach rare paths in a small heap
     */
    public static Option number(String key, String description, int min, int max, int byDefault, int... samples) {
        List<String> tried = new ArrayList<>(List.of(Integer.toString(byDefault)));
        for (int sample : samples) {
            tried.add(Integer.toString(sample));
        }
        Predicate<String> valid =
                text -> NUMBER.matcher(text).matches() && Long.parseLong(text) >= min && Long.parseLong(text) <= max;
        return new Option(
                key, description, "a whole number from " + min + " to " + max, valid, tried, tried.get(0), false);
    }

    /** One of a few words. The judges try them all. */
    public static Option choice(String key, String description, String byDefault, String... others) {
        List<String> words = new ArrayList<>(List.of(byDefault));
        words.addAll(List.of(others));
        return new Option(
                key, description, "one of " + String.join(", ", words), words::contains, words, byDefault, true);
    }

    public String key() {
        return key;
    }

    public String description() {
        return description;
    }

    /** The legal values, in words. */
    public String allowed() {
        return allowed;
    }

    public boolean allows(String value) {
        return valid.test(value);
    }

    public String defaultValue() {
        return samples.get(0);
    }

    /** The values that the judges try, the default first. */
    public List<String> samples() {
        return samples;
    }

    /** The same option, with another default under the explorer: one that brings a tiny heap to the racing paths. */
    public Option whenExplored(int value) {
        return new Option(key, description, allowed, valid, samples, Integer.toString(value), choice);
    }

    /** The same choice, for one whose values are not each worth a search by the explorer. */
    public Option onlySampled() {
        return new Option(key, description, allowed, valid, samples, explored, false);
    }

    /** The default under the explorer. */
    public String exploredValue() {
        return explored;
    }

    /** Whether this is one of a few words, which are all among the {@link #samples}, and all explored. */
    public boolean isChoice() {
        return choice;
    }
}
