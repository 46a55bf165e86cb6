package org.gcref.concurrent.policy.local;

import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/**
 * How much of what a pointer reaches is globalised when the pointer is published (section 6.3). The rest gets proxies.
 */
public enum GlobalisationPolicy {
    NOTHING,
    IMMUTABLE,
    BOUNDED,
    TRANSITIVE;

    /** Whether an object that could be proxied is globalised, when this many more words are within the bound. */
    boolean admits(long header, long wordsLeft) {
        return switch (this) {
            case NOTHING -> false;
            case IMMUTABLE -> Header.is(header, Kind.IMMUTABLE);
            case BOUNDED -> Header.size(header) <= wordsLeft;
            case TRANSITIVE -> true;
        };
    }
}
