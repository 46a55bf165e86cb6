package org.gcref.concurrent.runtime.roots;

import java.util.ArrayList;
import java.util.List;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Entry;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;

/** The roots during one stop of the world, in which there may be several collections. */
public final class RootSet {
    private final SharedRoots shared;
    private final ImmutableList<Words> slots;

    public RootSet(SharedRoots shared, List<Words> slots) {
        this.shared = shared;
        this.slots = new ImmutableList<>(slots);
    }

    /**
     * Every mutator's slots in order, and then the shared roots. Each collection asks anew, since one may queue more.
     */
    public List<Words> all() {
        List<Words> all = new ArrayList<>(slots.list());
        all.addAll(shared.slots());
        return all;
    }

    /** Those of the roots that are stable pointers. */
    public List<Words> stable() {
        return shared.stablePointers().roots();
    }

    /** Those that must not move. */
    public List<Entry> pinned() {
        return shared.pins().entries();
    }

    /** See {@link ReferenceProcessor#process}. */
    public RetainedReferences process(Scope scope, AddressPredicate traced) {
        return shared.references().process(scope, traced);
    }
}
