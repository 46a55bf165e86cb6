package org.gcref.spec;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Values for a collector's options. An option that was not set has its default. Immutable. */
public final class Settings {
    /** Every option at its default. */
    public static final Settings DEFAULTS = new Settings(new TreeMap<>());

    private final Map<String, String> values;

    private Settings(Map<String, String> values) {
        this.values = values;
    }

    /**
     * These settings with one more.
     *
     * @throws SettingsException if the option does not allow the value
     */
    public Settings with(Option option, String value) {
        if (!option.allows(value)) {
            throw new SettingsException(option.key() + " must be " + option.allowed() + ", not '" + value + "'");
        }
        Map<String, String> more = new TreeMap<>(values);
        more.put(option.key(), value);
        return new Settings(more);
    }

    /** These settings with one option back at its default. */
    public Settings without(String key) {
        Map<String, String> fewer = new TreeMap<>(values);
        fewer.remove(key);
        return new Settings(fewer);
    }

    public String text(Option option) {
        return values.getOrDefault(option.key(), option.defaultValue());
    }

    public int number(Option option) {
        return Integer.parseInt(text(option));
    }

    /** The options that were set, by key. */
    public Map<String, String> explicit() {
        return Collections.unmodifiableMap(values);
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
