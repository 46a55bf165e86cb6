package org.gcref.stress.bench;

/** Where a benchmark's heap has garbage. Any that there is fills the collector's space before each collection. */
public enum Garbage {
    NONE("no garbage"),
    /** The tree is as the last collection left it. */
    AFTER("garbage after it"),
    /** The tree is built anew for each collection. */
    BETWEEN("garbage between its nodes");

    private final String description;

    Garbage(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }
}
