package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/** Chains of updated thunks, which several markers may shorten at once while a mutator lengthens them. */
public final class IndirectionChains {
    private IndirectionChains() {}

    /** Marks an object, unless another thread has. */
    @FunctionalInterface
    public interface Marker {
        void mark(@Address int object, long header);
    }

    /** Marks and returns the end of a chain, and points every link at it, so that no chain is walked twice. */
    public static @Address int markEnd(
            HeapMemory memory, MarkBits marks, @Address int first, @Address int second, Marker marker) {
        @Address int value = second;
        while (!marks.isMarked(value)) {
            long header = memory.getAcquire(value);
            if (Header.isIndirection(header)) {
                value = Header.target(header);
            } else {
                marker.mark(value, header);
            }
        }
        @Address int link = first;
        do {
            // Acquire: another marker may have pointed this link past the value, once that was updated too. It marked
            // the target
            // first, so the walk stops there.
            long header = memory.getAcquire(link);
            if (Header.target(header) != value) {
                // No mutator writes to an indirection. Release: passes on what this thread has acquired of the value.
                memory.setRelease(link, Header.indirection(value, Header.extent(header)));
            }
            link = Header.target(header);
        } while (!marks.isMarked(link));
        return value;
    }
}
