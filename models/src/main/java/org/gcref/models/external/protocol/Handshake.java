package org.gcref.models.external.protocol;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;

/**
 * What a process says of its collector before the first request.
 *
 * @param collections the collector's own kinds, each with whether it is a full one
 * @param thresholds sizes in bytes at which it may behave differently
 */
public record Handshake(
        int version,
        String name,
        Set<Trait> traits,
        List<Option> options,
        Map<String, Boolean> collections,
        List<Long> thresholds,
        Map<Figure, Long> figures) {
    /** No heap is opened with fewer bytes, so that every small program fits. */
    private static final long LEAST_HEAP = 1 << 20;

    /** A line with one number. */
    public enum Figure {
        MINIMUM_HEAP(1, 1L << 30),
        SHARE(1, 100),
        LAG(0, 1000),
        EFFORT(1, 1000);

        final long least;
        final long most;

        Figure(long least, long most) {
            this.least = least;
            this.most = most;
        }

        String word() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public long figure(Figure figure, long otherwise) {
        return figures.getOrDefault(figure, otherwise);
    }

    /** Whether the process makes its heap as large as it is told to. */
    public boolean isSized() {
        return figures.containsKey(Figure.MINIMUM_HEAP);
    }

    /** The size of the process's heap for a scenario's, or 0 if that is the process's own affair. */
    public long heapBytes(int scenarioWords) {
        return isSized()
                ? Math.max(figure(Figure.MINIMUM_HEAP, 0), Math.max(LEAST_HEAP, (long) scenarioWords * Long.BYTES))
                : 0;
    }

    /** Whether it must have freed all garbage after a full collection, and says how much it has kept. */
    public boolean countsExactly() {
        return has(Trait.PRECISE) && has(Trait.COUNTING);
    }

    /** What a scenario may use. Its threads cannot wait for each other. */
    public Guarantees guarantees() {
        Guarantees guarantees = Guarantees.of(100, Layout.UNSPECIFIED).singleThreaded();
        for (Trait trait : traits) {
            Feature feature = switch (trait) {
                case WEAK -> Feature.WEAK_POINTERS;
                case SOFT -> Feature.SOFT_REFERENCES;
                case PHANTOM -> Feature.PHANTOM_REFERENCES;
                case FINALISERS -> Feature.FINALISERS;
                case PINS -> Feature.PIN_AND_UNPIN;
                case AMBIGUOUS_ROOTS -> Feature.AMBIGUOUS_ROOTS;
                case STEP -> Feature.INCREMENTS;
                case COPYING -> Feature.BULK_COPY;
                case CAS -> Feature.COMPARE_AND_SWAP;
                case HASHES -> Feature.IDENTITY_HASHES;
                default -> null;
            };
            guarantees = feature == null ? guarantees : guarantees.withFeatures(feature);
        }
        return guarantees;
    }
}
