package org.gcref.models.external.heap;

import java.util.function.Supplier;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.spec.Invariant;

/**
 * Whether the process is entitled to refuse an allocation. The model runs ahead of it, so this keeps a bound on all that
 * has been live since the two were last level.
 */
final class Promise {
    /** What a header and rounding may add to an object. */
    private static final long OVERHEAD_BYTES = 32;

    /** Without a declared share, a live object may hold on to a block of this size, in a quarter of the heap. */
    private static final long BLOCK_BYTES = 32 << 10;

    private static final long UNDECLARED_PERCENT = 25;

    private final boolean declared;
    private final long bytes;
    private long charged;
    private boolean crowded;

    Promise(Handshake handshake, long heapBytes) {
        declared = handshake.figures().containsKey(Handshake.Figure.SHARE);
        bytes = heapBytes / 100 * handshake.figure(Handshake.Figure.SHARE, UNDECLARED_PERCENT);
    }

    /** Counts an allocation. If the bound has grown too loose it is measured again, which is seldom enough to cost little. */
    void allocating(long words, Supplier<Sizes> alive) {
        long size = words * Long.BYTES + OVERHEAD_BYTES;
        charged += size;
        crowded |= !declared && size > BLOCK_BYTES;
        if (!crowded && charged > bytes) {
            measure(alive.get());
            charged += size;
            crowded = charged > bytes / 8 * 7;
        }
    }

    /** The process has answered all so far, and these objects are live. */
    void measure(Sizes live) {
        charged = live.words() * Long.BYTES + live.cells() * (OVERHEAD_BYTES + (declared ? 0 : BLOCK_BYTES));
        crowded = charged > bytes / 8 * 7;
    }

    /** Until the next measure, more may be live than the model knows of. */
    void suspend() {
        crowded = true;
    }

    /** Judges a refusal. A process that {@code mayRetain} garbage is held only to what it has declared. */
    void refused(String what, boolean mayRetain) {
        if (!crowded && (declared || !mayRetain)) {
            throw Invariant.SHARE_HONOURED.violated(what + ", though all that is live has stayed under " + bytes
                    + " bytes"
                    + (declared ? ", its declared share" : ", even with " + BLOCK_BYTES + " added for each object"));
        }
    }
}
