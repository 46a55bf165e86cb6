package org.gcref.concurrent.runtime;

import java.util.ArrayList;
import java.util.List;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;

/** The roots during one stop of the world, in which there may be several collections. */
public final class StoppedRoots {
    private final World<?> world;
    private final Fixed<Words> slots;

    StoppedRoots(World<?> world, List<Words> slots) {
        this.world = world;
        this.slots = new Fixed<>(slots);
    }

    /**
     * Every mutator's slots in order, and then the shared roots. Each collection asks anew, since one may queue more.
     */
    public List<Words> all() {
        List<Words> all = new ArrayList<>(slots.list());
        all.addAll(world.sharedRoots());
        return all;
    }

    /** Those of the roots that are stable pointers. */
    public List<Words> stable() {
        return world.stablePointers().roots();
    }

    /** See {@link Mortals#judge}. */
    public Verdict judge(Scope scope, AddressTest traced) {
        return world.mortals().judge(scope, traced);
    }
}
