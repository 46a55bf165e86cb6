package org.gcref.models.harness.gate;

/** The judges of the gate, in the order in which they run. */
public enum Judge {
    LIBRARY("the scenario library", 4),
    SMALL_HEAPS("small heaps", 0.1),
    PROGRAMS("generated programs", 4),
    RACES("explored races", 200),
    GENERATED_RACES("generated races", 8),
    SAMPLED_RACES("sampled races", 3),
    CORPUS("the corpus", 0),
    BOUNDARIES("boundaries", 0),
    SEARCH("the guided search", 0);

    private final String words;

    /** What a trial takes, roughly, for the time that is left where nothing has been measured. */
    final double usualMillis;

    Judge(String words, double usualMillis) {
        this.words = words;
        this.usualMillis = usualMillis;
    }

    /** Whether it is there for races, and so shows nothing of a collector that has one thread. */
    public boolean needsThreads() {
        return this == RACES || this == GENERATED_RACES || this == SAMPLED_RACES;
    }

    /** Whether the number of its trials follows that of the generated programs. */
    boolean generates() {
        return this == PROGRAMS || this == GENERATED_RACES;
    }

    /** Whether it is part of the guided search, whose trials cannot be listed beforehand. */
    public boolean isGuided() {
        return compareTo(CORPUS) >= 0;
    }

    @Override
    public String toString() {
        return words;
    }
}
