package org.gcref.models.proofs;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How an access is made, from the weakest. The models know these by their names in lower case. */
enum Mode {
    /** A fence that is not there. */
    ABSENT,
    /** An update that is an acquiring read and then a releasing write. */
    TORN,
    PLAIN,
    OPAQUE,
    /** An acquire, or a release. */
    ORDERED,
    /** Also every atomic update, and a full fence. */
    VOLATILE;

    static final String DECLARATION = Stream.of(values())
            .map(mode -> "(" + mode + ")")
            .collect(Collectors.joining("", "(declare-datatype Mode (", "))"));

    Mode weaker(Mode other) {
        return compareTo(other) <= 0 ? this : other;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
