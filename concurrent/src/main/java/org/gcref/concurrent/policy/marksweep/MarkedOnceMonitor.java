package org.gcref.concurrent.policy.marksweep;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import org.gcref.spec.machine.Monitor;

/**
 * MARKED-ONCE: in a round of the markers no field waits in two entries, and none comes back after it has been scanned. The
 * second is what shows if the loser of a race for a mark is slow, and the winner has moved on. The explorer runs no monitor
 * in the steps that it repeats, so there this sees a field come back only if it was scanned after the schedule branched.
 */
final class MarkedOnceMonitor implements Monitor {
    /** The most entries that are compared at every step. */
    private static final int FEW_ENTRIES = 64;

    private final Supplier<Optional<MarkerHelpers>> inRound;

    /** The fields that have waited since the entries were last too many, or the round began. */
    private final BitSet waited = new BitSet();

    /** The entries at the last step, in order. */
    private long[] before = {};

    /** Those of this step, as they are found. */
    private long[] found = {};

    private int count;

    MarkedOnceMonitor(Supplier<Optional<MarkerHelpers>> inRound) {
        this.inRound = inRound;
    }

    @Override
    public Optional<String> check() {
        Optional<MarkerHelpers> helpers = inRound.get();
        if (helpers.isEmpty() || helpers.get().peekSize() > FEW_ENTRIES) {
            waited.clear();
            return Optional.empty();
        }
        count = 0;
        helpers.get().peekEntries(this::note);
        long[] entries = Arrays.copyOf(found, count);
        Arrays.sort(entries);
        for (int index = 0; index < entries.length; index++) {
            int first = MarkStackEntry.first(entries[index]);
            int twice =
                    index > 0 && MarkStackEntry.covers(entries[index - 1], first) ? first : scannedIn(entries[index]);
            if (twice >= 0) {
                return Optional.of("the field at " + twice + " is to be scanned twice");
            }
            waited.set(first, MarkStackEntry.end(entries[index]));
        }
        before = entries;
        return Optional.empty();
    }

    private void note(long entry) {
        if (MarkStackEntry.isFields(entry)) {
            found = count < found.length ? found : Arrays.copyOf(found, count + FEW_ENTRIES);
            found[count++] = entry;
        }
    }

    /** A field of an entry that has waited, but did not at the last step; -1 if there is none. */
    private int scannedIn(long entry) {
        int field = waited.nextSetBit(MarkStackEntry.first(entry));
        while (field >= 0 && field < MarkStackEntry.end(entry)) {
            // No entry ends so high, so this finds the place after the last one that begins at the field or before it.
            int index = -Arrays.binarySearch(before, MarkStackEntry.ofFields(field, Integer.MAX_VALUE)) - 2;
            if (index < 0 || !MarkStackEntry.covers(before[index], field)) {
                return field;
            }
            field = waited.nextSetBit(MarkStackEntry.end(before[index]));
        }
        return -1;
    }
}
