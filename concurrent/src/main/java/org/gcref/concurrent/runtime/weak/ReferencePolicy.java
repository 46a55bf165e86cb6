package org.gcref.concurrent.runtime.weak;

import java.util.function.BiPredicate;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** Which references <em>hold</em>: keep their keys as ordinary pointers would. */
public final class ReferencePolicy {
    /** The strengths, as the numbers of the entries in the list of references. */
    public static final long WEAK = 0;

    public static final long SOFT = 1;
    public static final long PHANTOM = 2;

    private static final int ANY_SOFT = 0;
    private static final int CLEARING = 1;
    private static final int IMMUTABLE_KEYS = 2;

    private final Words state;

    ReferencePolicy(Machine machine) {
        state = machine.words("references.policy", 3);
    }

    /** For a collector that may duplicate immutable objects, before any mutator attaches. A key may be the wrong copy. */
    public void holdImmutableKeys() {
        state.set(IMMUTABLE_KEYS, 1);
    }

    public void noteSoft() {
        state.setOpaque(ANY_SOFT, 1);
    }

    /**
     * Has every collection treat soft references as weak, until {@link #endClearing} (SOFT-CLEARED-FIRST). Says false, and
     * does nothing, if there has never been one.
     */
    public boolean beginClearing() {
        boolean any = state.getOpaque(ANY_SOFT) != 0;
        if (any) {
            changeClearing(1);
        }
        return any;
    }

    public void endClearing() {
        changeClearing(-1);
    }

    private void changeClearing(int threads) {
        // Atomic, since several threads may run out at once. A lost subtraction would only clear soft references early.
        state.getAndAdd(CLEARING, threads);
    }

    /** The policy for one pass over the references, given a reference's strength and its key's header. */
    BiPredicate<Long, Long> holding() {
        boolean soft = state.getOpaque(CLEARING) == 0;
        boolean immutable = state.get(IMMUTABLE_KEYS) != 0;
        return (strength, key) -> (soft && strength == SOFT) || (immutable && Header.is(key, Kind.IMMUTABLE));
    }
}
