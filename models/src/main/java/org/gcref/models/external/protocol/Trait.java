package org.gcref.models.external.protocol;

import java.util.Locale;
import java.util.Optional;

/** What a handshake can declare, each after its own keyword. */
public enum Trait {
    PRECISE("retention", 1),
    CONSERVATIVE("retention", 1),
    UNMOVED("guarantees", 1),
    WEAK_CLEARED_FIRST("guarantees", 2),
    EPHEMERONS_CLEARED_FIRST("guarantees", 2),
    MINOR("supports", 1),
    COUNTING("supports", 1),
    REOPENING("supports", 1),
    REOPENING_UNCHANGED("supports", 2),
    REPEAT("supports", 2),
    DIGEST("supports", 2),
    OUT_OF_MEMORY("supports", 2),
    THREADS("supports", 2),
    IDLE_DETACH("supports", 2),
    STEP("supports", 2),
    WEAK("supports", 2),
    EPHEMERONS("supports", 2),
    SOFT("supports", 2),
    PHANTOM("supports", 2),
    FINALISERS("supports", 2),
    DRAINING("supports", 2),
    PINS("supports", 2),
    AMBIGUOUS_ROOTS("supports", 2),
    INTERIOR_POINTERS("supports", 2),
    COPYING("supports", 2),
    CAS("supports", 2),
    HASHES("supports", 2),
    SCHEDULES("supports", 2),
    COVERAGE("supports", 2);

    final String keyword;

    /** The first version of the protocol that has it. */
    final int since;

    Trait(String keyword, int since) {
        this.keyword = keyword;
        this.since = since;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The trait without which this one means nothing. */
    Optional<Trait> prerequisite() {
        return switch (this) {
            case WEAK_CLEARED_FIRST, EPHEMERONS, SOFT, PHANTOM -> Optional.of(WEAK);
            case EPHEMERONS_CLEARED_FIRST -> Optional.of(EPHEMERONS);
            case IDLE_DETACH -> Optional.of(THREADS);
            case DRAINING -> Optional.of(FINALISERS);
            case INTERIOR_POINTERS -> Optional.of(AMBIGUOUS_ROOTS);
            default -> Optional.empty();
        };
    }

    @Override
    public String toString() {
        return keyword + " " + word();
    }
}
