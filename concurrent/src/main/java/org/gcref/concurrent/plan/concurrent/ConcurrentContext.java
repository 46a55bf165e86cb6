package org.gcref.concurrent.plan.concurrent;

import java.util.List;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.barrier.RootDirtyBits;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.machine.Machine;

/** The parts of one heap that a {@link ConcurrentPlan} is built on. */
public record ConcurrentContext(
        Machine machine,
        ConcurrentSettings settings,
        HeapMemory memory,
        Pages pages,
        DirtyBits dirty,
        Pacer pacer,
        MutatorWorld<? extends DirtyingMutator> world) {

    static ConcurrentContext over(MutatorWorld<? extends DirtyingMutator> world, ConcurrentSettings settings) {
        Machine machine = world.machine();
        Pages pages = Pages.of(settings.pageWords(), world.memory().size());
        return new ConcurrentContext(
                machine,
                settings,
                world.memory(),
                pages,
                new DirtyBits(machine, "dirty", pages.count(), settings.dirtying()),
                new Pacer(machine, settings.triggerWords()),
                world);
    }

    /** The root slots of the mutators that are attached at this moment. One that attaches later dirties its own. */
    public List<RootDirtyBits> roots() {
        return world.mutators().stream().map(DirtyingMutator::rootPages).toList();
    }
}
