package org.gcref.models.report;

import java.util.Locale;
import org.gcref.spec.Region;

/** The words from {@code start} up to {@code end}: one named thing, or {@code count} unnamed ones of a sort. */
public record Extent(long start, long end, Sort sort, String name, long count) {
    /** What words can hold. */
    public enum Sort {
        LIVE,
        /** A live object that is not as the reference has it, or that holds a wrong pointer. */
        WRONG,
        /** An object or an updated thunk that the walk from the roots did not pair. */
        UNREACHED,
        FREE,
        RESERVE,
        WASTE,
        /** The rest of a region in which a linear scan has met something that is no header. */
        UNREADABLE,
        /** Several of the others, summarised. */
        MIXED;

        static Sort of(Region.Use use) {
            return switch (use) {
                case OBJECTS -> LIVE;
                case FREE -> FREE;
                case RESERVE -> RESERVE;
                case WASTE -> WASTE;
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
